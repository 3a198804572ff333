#include "engine/formats/step/step_file.h"

#include <Interface_Check.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPCAFControl_ExternFile.hxx>
#include <STEPConstruct_ExternRefs.hxx>
#include <StepBasic_ProductDefinition.hxx>
#include <StepData_StepModel.hxx>
#include <StepGeom_CartesianPoint.hxx>
#include <StepRepr_NextAssemblyUsageOccurrence.hxx>
#include <XSControl_WorkSession.hxx>
#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <istream>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "engine/base/faults.h"
#include "engine/base/status_macros.h"
#include "engine/formats/encoding.h"
#include "engine/formats/files.h"
#include "engine/formats/text.h"
#include "engine/product/limits.h"

namespace rejig::step {
namespace {

constexpr uintmax_t kMaxStepMebibytes = 512;
constexpr int kMaxNesting = 100;

absl::StatusOr<DecodedText> ReadText(const std::string& path, const std::string& encoding) {
  std::error_code error;
  const uintmax_t size = std::filesystem::file_size(path, error);
  if (error) return absl::ErrnoToStatus(error.value(), "cannot read the file");
  if (size > kMaxStepMebibytes << 20) {
    return absl::InvalidArgumentError(
        absl::StrCat("the file is larger than ", kMaxStepMebibytes, " MiB"));
  }
  std::string bytes(size, '\0');
  if (!std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes))) {
    return absl::ErrnoToStatus(errno, "cannot read the file");
  }
  absl::StatusOr<DecodedText> decoded = DecodeUnlabelled(bytes, IsUtf8(bytes) ? "" : encoding);
  if (decoded.ok() || !encoding.empty() || !MarkedEncoding(bytes).empty()) return decoded;
  // Only names and remarks can hold such bytes, so the shapes are sound whatever they mean.
  return DecodedText{.text = ValidUtf8(bytes),
                     .warning =
                         "some text is in an unknown encoding; if names look wrong, give it, as in "
                         "--encoding windows-1251"};
}

// Exporters are careless with the header, and nothing in it bears on the shapes. Lines keep their
// numbers.
void ReplaceHeader(std::string& text) {
  size_t data = text.find("DATA");
  const auto begins_section = [&](absl::string_view rest) {
    rest = absl::StripLeadingAsciiWhitespace(rest);
    return absl::StartsWith(rest, ";");
  };
  while (data != std::string::npos && !begins_section(absl::string_view(text).substr(data + 4)))
    data = text.find("DATA", data + 1);
  if (data == std::string::npos) return;
  text.replace(0, data,
               "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');"
               "FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));ENDSEC;" +
                   std::string(std::count(text.begin(), text.begin() + data, '\n'), '\n'));
}

// Hands the parser its text piece by piece, which is the only sign of how far it has come.
class ReportingBuffer : public std::streambuf {
 public:
  ReportingBuffer(std::string& text, const StageProgress& progress)
      : text_(text), progress_(progress) {}

 private:
  int_type underflow() override {
    if (given_ == text_.size()) return traits_type::eof();
    progress_(static_cast<double>(given_) / text_.size());
    char* begin = text_.data() + given_;
    given_ = std::min(given_ + (1 << 18), text_.size());
    setg(begin, begin, text_.data() + given_);
    return traits_type::to_int_type(*begin);
  }

  std::string& text_;
  const StageProgress& progress_;
  size_t given_ = 0;
};

absl::Status CheckEnds(absl::string_view text) {
  if (!absl::StrContains(text.substr(0, 4096), "ISO-10303-21")) {
    return absl::InvalidArgumentError("not a STEP file: it does not begin with ISO-10303-21");
  }
  if (text.rfind("END-ISO-10303-21") == absl::string_view::npos) {
    return absl::InvalidArgumentError(absl::StrCat("the file is cut short at ",
                                                   LineAndColumn(text, text.size()),
                                                   ": END-ISO-10303-21 is missing"));
  }
  return absl::OkStatus();
}

// Real files often have slips in colours, dates and annotations, which do no harm here.
bool DecidesShapeOrPlace(const Standard_Transient& record) {
  constexpr std::array kKinds = {"StepGeom_GeometricRepresentationItem",
                                 "StepShape_TopologicalRepresentationItem",
                                 "StepShape_ShapeRepresentation",
                                 "StepShape_ShapeDefinitionRepresentation",
                                 "StepShape_ContextDependentShapeRepresentation",
                                 "StepRepr_RepresentationRelationship",
                                 "StepRepr_ItemDefinedTransformation",
                                 "StepRepr_NextAssemblyUsageOccurrence",
                                 "StepRepr_ProductDefinitionShape",
                                 "StepBasic_SiUnitAndLengthUnit",
                                 "StepBasic_ConversionBasedUnitAndLengthUnit"};
  // Lettering and leader lines count as geometry too.
  if (absl::StartsWith(record.DynamicType()->Name(), "StepVisual_")) return false;
  return std::ranges::any_of(kKinds, [&](const char* kind) { return record.IsKind(kind); });
}

absl::Status Damaged(absl::string_view place, absl::string_view cause) {
  cause = absl::StripPrefix(absl::StripAsciiWhitespace(cause), "Undefined Parsing: ");
  return absl::InvalidArgumentError(
      absl::StrCat("the file is damaged", place, ": ", Quoted(cause)));
}

// A shape's list of items may hold callouts and the like, of kinds that Open CASCADE does not know.
bool IsUnknownItem(absl::string_view failure) {
  return absl::StrContains(failure, "(representation_item) : Entity has illegal type");
}

// Empty if there is none.
std::string FaultOf(const Handle(Standard_Transient) & record, const Interface_Check& check) {
  for (int i = 1; i <= check.NbFails(); ++i) {
    const bool only_a_label = absl::StrContains(check.CFail(i), "not a quoted String");
    if (!only_a_label && !IsUnknownItem(check.CFail(i)) && DecidesShapeOrPlace(*record))
      return check.CFail(i);
  }
  const auto point = Handle(StepGeom_CartesianPoint)::DownCast(record);
  if (point.IsNull()) return "";
  // A decimal comma gives a fourth coordinate, which gets only a warning.
  for (int i = 1; i <= check.NbWarnings(); ++i) {
    if (absl::StrContains(check.CWarning(i), "More than 3")) return "more than three coordinates";
  }
  for (int i = 1; i <= point->NbCoordinates(); ++i) {
    if (!std::isfinite(point->CoordinatesValue(i))) return "a coordinate is not a finite number";
  }
  return "";
}

// Open CASCADE skips what it cannot parse, which would lose faces or parts without a word.
absl::Status CheckRecords(const StepData_StepModel& model, std::vector<std::string>& notes) {
  if (model.GlobalCheck()->HasFailed()) return Damaged("", model.GlobalCheck()->CFail(1));
  std::vector<std::string> with_unknown_items;
  for (int i = 1; i <= model.NbEntities(); ++i) {
    const Handle(Interface_Check)& check = model.Check(i, /*syntactic=*/true);
    const auto label = [&] { return absl::StrCat("#", model.IdentLabel(model.Value(i))); };
    const std::string fault = FaultOf(model.Value(i), *check);
    if (!fault.empty()) return Damaged(" at " + label(), fault);
    if (check->HasFailed() && IsUnknownItem(check->CFail(1)) &&
        DecidesShapeOrPlace(*model.Value(i)))
      with_unknown_items.push_back(label());
  }
  if (!with_unknown_items.empty())
    notes.push_back("warning: ignored items of unknown kinds, such as annotations, in " +
                    QuotedList(with_unknown_items));
  return absl::OkStatus();
}

// Counts the parts of an assembly before any is built: a few lines can describe billions.
class PartCounter {
 public:
  explicit PartCounter(const StepData_StepModel& model) {
    for (int i = 1; i <= model.NbEntities(); ++i) {
      const auto use = Handle(StepRepr_NextAssemblyUsageOccurrence)::DownCast(model.Value(i));
      if (use.IsNull()) continue;
      children_[use->RelatingProductDefinition().get()].push_back(
          use->RelatedProductDefinition().get());
    }
  }

  absl::Status CheckAll() const {
    for (const auto& [assembly, unused] : children_) {
      int parts = 0;
      REJIG_RETURN_IF_ERROR(Count(assembly, 0, parts));
    }
    return absl::OkStatus();
  }

 private:
  using Node = const StepBasic_ProductDefinition*;

  absl::Status Count(Node node, int depth, int& parts) const {
    if (depth > kMaxNesting) {
      return absl::InvalidArgumentError(absl::StrCat(
          "an assembly contains itself, or is nested more than ", kMaxNesting, " deep"));
    }
    const auto found = children_.find(node);
    if (found == children_.end()) return CheckPartCount(++parts);
    for (const Node child : found->second) REJIG_RETURN_IF_ERROR(Count(child, depth + 1, parts));
    return absl::OkStatus();
  }

  absl::flat_hash_map<Node, std::vector<Node>> children_;
};

absl::StatusOr<std::vector<std::string>> ParseOneFile(const std::string& path,
                                                      const std::string& encoding,
                                                      STEPCAFControl_Reader& reader,
                                                      const StageProgress& progress) {
  REJIG_ASSIGN_OR_RETURN(DecodedText decoded, ReadText(path, encoding));
  REJIG_RETURN_IF_ERROR(CheckEnds(decoded.text));
  std::vector<std::string> notes;
  if (!decoded.warning.empty()) notes.push_back("warning: " + decoded.warning);
  ReplaceHeader(decoded.text);
  // Left alone, Open CASCADE reports on standard output.
  Message::DefaultMessenger()->ChangePrinters().Clear();
  ReportingBuffer buffer(decoded.text, progress);
  std::istream stream(&buffer);
  const bool parsed = reader.ChangeReader().ReadStream(path.c_str(), stream) == IFSelect_RetDone;
  const Handle(StepData_StepModel) model = reader.Reader().StepModel();
  if (!parsed || model.IsNull()) {
    return absl::InvalidArgumentError("the file is damaged: its syntax is not that of STEP");
  }
  REJIG_RETURN_IF_ERROR(CheckRecords(*model, notes));
  // Linked files are looked for beside this one.
  reader.Reader().WS()->SetLoadedFile(std::filesystem::absolute(path).c_str());
  REJIG_RETURN_IF_ERROR(PartCounter(*model).CheckAll());
  return notes;
}

absl::Status InLinkedFile(absl::string_view name, absl::string_view cause) {
  return absl::InvalidArgumentError(absl::StrCat("linked file ", Quoted(name), ": ", cause));
}

// Open CASCADE takes either kind of slash, and fills in "~" and "$HOME".
bool LeavesFolder(absl::string_view link) {
  return link.find_first_of("/\\~$") == 0 || absl::StrContains(link, "../") ||
         absl::StrContains(link, "..\\");
}

// Checks the linked files. Open CASCADE reads them again when it builds the shapes, but with no
// checks.
absl::Status ParseLinkedFiles(const std::filesystem::path& path, bool confined,
                              const STEPCAFControl_Reader& reader,
                              absl::flat_hash_set<std::string>& seen) {
  STEPConstruct_ExternRefs links(reader.Reader().WS());
  links.LoadExternRefs();
  for (int i = 1; i <= links.NbExternRefs(); ++i) {
    const std::string name(absl::NullSafeStringView(links.FileName(i)));
    if (confined && LeavesFolder(name))
      return InLinkedFile(name, "an upload can link only to the files that come with it");
    // Links may also name drawings and the like, which need not be there.
    std::error_code missing;
    const std::filesystem::path file =
        std::filesystem::canonical(path.parent_path() / name, missing);
    const std::string extension = Extension(name);
    const bool is_step = extension == "stp" || extension == "step" || extension == "p21";
    if (missing || !is_step || !seen.insert(file).second) continue;
    STEPCAFControl_Reader linked;
    if (const auto parsed = ParseOneFile(file, "", linked, [](double /*done*/) {}); !parsed.ok()) {
      return InLinkedFile(name, parsed.status().message());
    }
    REJIG_RETURN_IF_ERROR(ParseLinkedFiles(file, confined, linked, seen));
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status CheckPartCount(size_t count) {
  if (count <= kMaxParts) return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrCat("the assembly has more than ", kMaxParts, " parts"));
}

absl::StatusOr<std::vector<std::string>> ParseStepFile(const std::string& path,
                                                       const std::string& encoding,
                                                       bool confine_links,
                                                       STEPCAFControl_Reader& reader,
                                                       const StageProgress& progress) {
  REJIG_ASSIGN_OR_RETURN(std::vector<std::string> notes,
                         ParseOneFile(path, encoding, reader, progress));
  absl::flat_hash_set<std::string> seen;
  REJIG_RETURN_IF_ERROR(ParseLinkedFiles(path, confine_links, reader, seen));
  return notes;
}

absl::Status CheckLinkedFiles(const STEPCAFControl_Reader& reader) {
  for (const Handle(STEPCAFControl_ExternFile) & file : reader.ExternFiles()) {
    if (!file->GetTransferStatus()) {
      return InLinkedFile(file->GetName()->ToCString(), "it is missing or holds no shapes");
    }
  }
  return absl::OkStatus();
}

}  // namespace rejig::step
