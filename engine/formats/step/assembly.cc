#include "engine/formats/step/assembly.h"

#include <Message_ProgressIndicator.hxx>
#include <StepRepr_RepresentationItem.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TDF_LabelSequence.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <TopExp_Explorer.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>
#include <algorithm>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "engine/formats/step/step_file.h"
#include "engine/formats/text.h"
#include "engine/model/faults.h"
#include "engine/model/status_macros.h"

namespace rejig::step {
namespace {

class TransferProgress : public Message_ProgressIndicator {
 public:
  explicit TransferProgress(const StageProgress& progress) : progress_(progress) {}

 private:
  void Show(const Message_ProgressScope& /*scope*/, bool /*force*/) override {
    progress_(GetPosition());
  }

  const StageProgress& progress_;
};

// Trimmed and with no control characters. Empty for what exporters write where there is no name.
std::string CleanName(absl::string_view raw) {
  std::string name = ValidUtf8(raw);
  std::ranges::replace_if(name, absl::ascii_iscntrl, ' ');
  absl::StripAsciiWhitespace(&name);
  return name.starts_with("=>") || name.starts_with("Open CASCADE STEP translator") ? "" : name;
}

std::string NameOf(const TDF_Label& label) {
  Handle(TDataStd_Name) name;
  if (!label.FindAttribute(TDataStd_Name::GetID(), name)) return "";
  return CleanName(TCollection_AsciiString(name->Get()).ToCString());
}

// Exporters number instances: "7", "NAUO7".
std::string InstanceNameOf(const TDF_Label& label) {
  const std::string name = NameOf(label);
  return std::ranges::all_of(absl::StripPrefix(name, "NAUO"), absl::ascii_isdigit) ? "" : name;
}

class TreeWalker {
 public:
  explicit TreeWalker(Assembly& assembly) : assembly_(assembly) {}

  // `use` holds what is known from the levels above.
  absl::Status Visit(const TDF_Label& label, Instance use) {
    if (TDF_Label part; XCAFDoc_ShapeTool::GetReferredShape(label, part)) {
      use.placement.Multiply(XCAFDoc_ShapeTool::GetLocation(label).Transformation());
      use.instance_name = InstanceNameOf(label);
      return Visit(part, std::move(use));
    }
    if (XCAFDoc_ShapeTool::IsAssembly(label)) {
      use.path.push_back(NameOf(label));
      return VisitComponents(label, use);
    }
    const auto [known, added] = shape_of_tag_.emplace(label.Tag(), assembly_.shapes.size());
    if (added) assembly_.shapes.push_back(XCAFDoc_ShapeTool::GetShape(label));
    use.shape = known->second;
    use.part_name = NameOf(label);
    assembly_.instances.push_back(std::move(use));
    return CheckPartCount(assembly_.instances.size());
  }

  absl::Status VisitComponents(const TDF_Label& label, const Instance& use) {
    TDF_LabelSequence components;
    XCAFDoc_ShapeTool::GetComponents(label, components);
    for (const TDF_Label& component : components) REJIG_RETURN_IF_ERROR(Visit(component, use));
    return absl::OkStatus();
  }

 private:
  Assembly& assembly_;
  absl::flat_hash_map<int, int> shape_of_tag_;
};

// Many exporters flatten an assembly into one part with a solid for each body.
void SplitLonePart(const XSControl_TransferReader& transfer, Assembly& assembly) {
  const Instance whole = assembly.instances.front();
  std::vector<TopoDS_Shape> solids;
  std::vector<Instance> instances;
  for (TopExp_Explorer it(assembly.shapes.front(), TopAbs_SOLID); it.More(); it.Next()) {
    Instance& body = instances.emplace_back(whole);
    body.shape = static_cast<int>(solids.size());
    solids.push_back(it.Current());
    const auto item = Handle(StepRepr_RepresentationItem)::DownCast(
        transfer.EntityFromShapeResult(it.Current(), 1));
    if (item.IsNull() || item->Name().IsNull()) continue;
    if (std::string name = CleanName(item->Name()->ToCString()); !name.empty()) {
      body.part_name = std::move(name);
    }
  }
  if (solids.size() < 2) return;
  assembly.shapes = std::move(solids);
  assembly.instances = std::move(instances);
}

// The part's name if it is used once, else the instance's if that is unique, else "name.1" and on.
void AssignIds(std::vector<Instance>& instances) {
  absl::flat_hash_map<std::string, int> uses;
  for (Instance& instance : instances) {
    if (instance.part_name.empty()) instance.part_name = instance.instance_name;
    if (instance.part_name.empty()) instance.part_name = "part";
    ++uses[instance.part_name];
    if (instance.instance_name != instance.part_name) ++uses[instance.instance_name];
  }
  absl::flat_hash_map<std::string, int> last_number;
  for (Instance& instance : instances) {
    if (uses[instance.part_name] == 1) {
      instance.id = instance.part_name;
    } else if (!instance.instance_name.empty() && uses[instance.instance_name] == 1) {
      instance.id = instance.instance_name;
    } else {
      do {
        instance.id = absl::StrCat(instance.part_name, ".", ++last_number[instance.part_name]);
      } while (uses.contains(instance.id));
    }
  }
}

absl::Status CheckNamesDecoded(const std::vector<Instance>& instances) {
  for (const Instance& instance : instances) {
    if (absl::StrContains(instance.id, "\uFFFD")) {
      return absl::InvalidArgumentError(absl::StrCat(
          "the name ", Quoted(instance.id),
          " is not UTF-8: give the file's encoding, as in --encoding gb18030 or windows-1252"));
    }
  }
  return absl::OkStatus();
}

// Farther out, rounding errors outgrow the lengths that the geometric tests tell apart.
absl::Status CheckPlaces(const std::vector<Instance>& instances) {
  constexpr double kMaxKilometres = 100;
  for (const Instance& instance : instances) {
    if (instance.placement.TranslationPart().Modulus() <= kMaxKilometres * 1e6) continue;
    return absl::InvalidArgumentError(absl::StrCat(
        "the part ", Quoted(instance.id), " is more than ", kMaxKilometres, " km from the origin"));
  }
  return absl::OkStatus();
}

std::vector<std::string> LengthUnits(STEPControl_Reader& reader) {
  TColStd_SequenceOfAsciiString lengths;
  TColStd_SequenceOfAsciiString angles;
  TColStd_SequenceOfAsciiString solid_angles;
  reader.FileUnits(lengths, angles, solid_angles);
  std::vector<std::string> units;
  for (const TCollection_AsciiString& unit : lengths) {
    units.push_back(absl::AsciiStrToLower(CleanName(unit.ToCString())));
  }
  return units;
}

}  // namespace

absl::StatusOr<Assembly> ReadAssembly(const std::string& path, const std::string& encoding,
                                      const StageProgress& progress) {
  STEPCAFControl_Reader reader;
  reader.SetColorMode(false);
  reader.SetLayerMode(false);
  reader.SetPropsMode(false);
  reader.SetGDTMode(false);
  reader.SetMatMode(false);
  reader.SetViewMode(false);
  REJIG_RETURN_IF_ERROR(ParseStepFile(path, encoding, reader));
  Handle(TDocStd_Document) document = new TDocStd_Document("BinXCAF");
  TransferProgress indicator(progress);
  const bool transferred = reader.Transfer(document, indicator.Start());
  REJIG_RETURN_IF_ERROR(CheckLinkedFiles(reader));
  if (!transferred) return absl::InvalidArgumentError("the file holds no shapes");

  Assembly assembly{.length_units = LengthUnits(reader.ChangeReader())};
  TDF_LabelSequence roots;
  XCAFDoc_DocumentTool::ShapeTool(document->Main())->GetFreeShapes(roots);
  if (roots.Size() == 1) assembly.name = NameOf(roots.First());
  TreeWalker walker(assembly);
  for (const TDF_Label& root : roots) {
    const bool whole_product = roots.Size() == 1 && XCAFDoc_ShapeTool::IsAssembly(root);
    REJIG_RETURN_IF_ERROR(whole_product ? walker.VisitComponents(root, {})
                                        : walker.Visit(root, {}));
  }
  if (assembly.instances.size() == 1) {
    SplitLonePart(*reader.Reader().WS()->TransferReader(), assembly);
    REJIG_RETURN_IF_ERROR(CheckPartCount(assembly.instances.size()));
  }
  AssignIds(assembly.instances);
  REJIG_RETURN_IF_ERROR(CheckNamesDecoded(assembly.instances));
  REJIG_RETURN_IF_ERROR(CheckPlaces(assembly.instances));
  return assembly;
}

}  // namespace rejig::step
