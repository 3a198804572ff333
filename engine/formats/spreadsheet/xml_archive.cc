#include "engine/formats/spreadsheet/xml_archive.h"

#include <algorithm>
#include <cstring>

#include "absl/strings/str_cat.h"
#include "engine/formats/text.h"
#include "engine/model/faults.h"
#include "engine/model/status_macros.h"

namespace rejig::sheets {
namespace {

// Each takes about 50 bytes once parsed, however short it is in the file.
constexpr ptrdiff_t kMaxTagsAndAttributes = 16'000'000;

absl::Status Damaged(absl::string_view detail) {
  return absl::InvalidArgumentError(absl::StrCat("the workbook is damaged: ", ValidUtf8(detail)));
}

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
  return Damaged("it is not a whole zip archive; was it cut short?");
}

bool XmlArchive::Has(const std::string& path) const {
  return zip_name_locate(zip_.get(), path.c_str(), ZIP_FL_NOCASE) >= 0;
}

absl::StatusOr<std::string> XmlArchive::Unpack(const std::string& path) {
  zip_stat_t facts;
  if (zip_stat(zip_.get(), path.c_str(), ZIP_FL_NOCASE, &facts) != 0) {
    return Damaged(Quoted(path) + " is missing");
  }
  if (facts.size > kMaxUnpackedBytes - unpacked_) return UnpacksTooLarge();
  unpacked_ += facts.size;
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen_index(zip_.get(), facts.index, 0), zip_fclose);
  if (file == nullptr) return Damaged(zip_strerror(zip_.get()));
  std::string text(facts.size, '\0');
  // Reading on to the end checks the stated size and the checksum.
  char beyond = 0;
  if (zip_fread(file.get(), text.data(), text.size()) != static_cast<zip_int64_t>(text.size()) ||
      zip_fread(file.get(), &beyond, 1) != 0) {
    return Damaged(Quoted(path) + " does not unpack");
  }
  return text;
}

absl::StatusOr<std::unique_ptr<XmlMember>> XmlArchive::Load(const std::string& path) {
  auto member = std::make_unique<XmlMember>();
  REJIG_ASSIGN_OR_RETURN(member->text, Unpack(path));
  std::string& text = member->text;
  if (std::count_if(text.begin(), text.end(), [](char c) { return c == '<' || c == '='; }) >
      kMaxTagsAndAttributes) {
    return absl::InvalidArgumentError("a sheet has too many cells for a workbook; save it as CSV");
  }
  const pugi::xml_parse_result parsed = member->document.load_buffer_inplace(
      text.data(), text.size(),
      pugi::parse_default | pugi::parse_ws_pcdata_single | pugi::parse_embed_pcdata);
  if (!parsed) return Damaged(absl::StrCat(Quoted(path), ": ", parsed.description()));
  PrefixRemover remover;
  member->document.traverse(remover);
  return member;
}

}  // namespace rejig::sheets
