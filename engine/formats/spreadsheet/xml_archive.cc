#include "engine/formats/spreadsheet/xml_archive.h"

#include <algorithm>
#include <cstring>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "engine/base/faults.h"
#include "engine/base/status_macros.h"
#include "engine/formats/spreadsheet/workbook_errors.h"

namespace rejig::sheets {
namespace {

// Each tag or attribute takes about 50 bytes once parsed, however short it is in the file.
constexpr ptrdiff_t kMaxTagsAndAttributes = 16'000'000;

absl::Status UnpacksTooLarge() {
  return absl::InvalidArgumentError(absl::StrCat("the workbook unpacks to more than the limit of ",
                                                 kMaxUnpackedBytes >> 20, " MiB"));
}

// Some writers put a prefix on every name, and pugixml knows nothing of namespaces.
class PrefixRemover : public pugi::xml_tree_walker {
 public:
  bool for_each(pugi::xml_node& node) override {
    Remove(node);
    for (const pugi::xml_attribute attribute : node.attributes()) Remove(attribute);
    return true;
  }

 private:
  template <typename Named>
  static void Remove(Named named) {
    if (const char* colon = std::strchr(named.name(), ':')) {
      named.set_name(std::string(colon + 1).c_str());
    }
  }
};

}  // namespace

absl::StatusOr<XmlArchive> XmlArchive::Open(absl::string_view bytes) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  zip_t* zip = zip_open_from_source(source, ZIP_RDONLY, nullptr);
  if (zip != nullptr) return XmlArchive(zip);
  zip_source_free(source);
  return DamagedWorkbook("it is not a whole zip archive; was it cut short?");
}

zip_int64_t XmlArchive::Locate(const std::string& path) const {
  // The exact name is found at once; any other takes a look at every member.
  zip_int64_t index = zip_name_locate(zip_.get(), path.c_str(), 0);
  for (const std::string& name : {path, absl::StrReplaceAll(path, {{"/", "\\"}}), "/" + path}) {
    if (index < 0) index = zip_name_locate(zip_.get(), name.c_str(), ZIP_FL_NOCASE);
  }
  return index;
}

absl::StatusOr<std::string> XmlArchive::Unpack(const std::string& path) {
  zip_stat_t facts;
  if (zip_stat_index(zip_.get(), Locate(path), 0, &facts) != 0) {
    return DamagedWorkbook(Quoted(path) + " is missing");
  }
  if (facts.size > kMaxUnpackedBytes - unpacked_) return UnpacksTooLarge();
  unpacked_ += facts.size;
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen_index(zip_.get(), facts.index, 0), zip_fclose);
  if (file == nullptr) return DamagedWorkbook(zip_strerror(zip_.get()));
  std::string text(facts.size, '\0');
  // Reading on to the end checks the stated size and the checksum.
  char beyond = 0;
  if (zip_fread(file.get(), text.data(), text.size()) != static_cast<zip_int64_t>(text.size()) ||
      zip_fread(file.get(), &beyond, 1) != 0) {
    return DamagedWorkbook(Quoted(path) + " does not unpack");
  }
  return text;
}

absl::StatusOr<std::unique_ptr<XmlMember>> XmlArchive::Load(const std::string& path,
                                                            bool keep_spaces) {
  auto member = std::make_unique<XmlMember>();
  REJIG_ASSIGN_OR_RETURN(member->text, Unpack(path));
  std::string& text = member->text;
  if (std::count_if(text.begin(), text.end(), [](char c) { return c == '<' || c == '='; }) >
      kMaxTagsAndAttributes) {
    return absl::InvalidArgumentError("a sheet has too many cells for a workbook; save it as CSV");
  }
  const pugi::xml_parse_result parsed = member->document.load_buffer_inplace(
      text.data(), text.size(),
      pugi::parse_default |
          (keep_spaces ? pugi::parse_ws_pcdata
                       : pugi::parse_ws_pcdata_single | pugi::parse_embed_pcdata));
  if (!parsed) return DamagedWorkbook(absl::StrCat(Quoted(path), ": ", parsed.description()));
  PrefixRemover remover;
  member->document.traverse(remover);
  return member;
}

}  // namespace rejig::sheets
