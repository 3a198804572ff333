#include "engine/formats/step/bodies.h"

#include <BRepClass3d.hxx>
#include <BRepClass3d_SolidClassifier.hxx>
#include <BRep_Tool.hxx>
#include <Precision.hxx>
#include <STEPCAFControl_ExternFile.hxx>
#include <ShapeFix_Solid.hxx>
#include <StepData_StepModel.hxx>
#include <StepData_UndefinedEntity.hxx>
#include <StepShape_BrepWithVoids.hxx>
#include <StepShape_FacetedBrepAndBrepWithVoids.hxx>
#include <StepShape_ShellBasedSurfaceModel.hxx>
#include <StepShape_SolidModel.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Solid.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>

#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"

namespace rejig::step {
namespace {

std::vector<TopoDS_Shape> PiecesOf(const TopoDS_Shape& shape, TopAbs_ShapeEnum kind,
                                   TopAbs_ShapeEnum not_within = TopAbs_SHAPE) {
  std::vector<TopoDS_Shape> pieces;
  for (TopExp_Explorer it(shape, kind, not_within); it.More(); it.Next())
    pieces.push_back(it.Current());
  return pieces;
}

TopoDS_Solid FilledShell(const TopoDS_Shape& shell) {
  return ShapeFix_Solid().SolidFromShell(TopoDS::Shell(shell));
}

int VoidsIn(const Handle(Standard_Transient) & entity) {
  if (const auto brep = Handle(StepShape_BrepWithVoids)::DownCast(entity)) return brep->NbVoids();
  const auto faceted = Handle(StepShape_FacetedBrepAndBrepWithVoids)::DownCast(entity);
  return faceted ? faceted->NbVoids() : 0;
}

// Some exporters write all the bodies of a part as one solid and its "voids". A true void lies
// wholly inside the solid. Open CASCADE tests one point of each, and makes a solid of those
// outside.
bool VoidsAreBodies(const TopoDS_Shape& built) {
  const std::vector<TopoDS_Shape> solids = PiecesOf(built, TopAbs_SOLID);
  if (solids.size() != 1) return solids.size() > 1;
  const TopoDS_Shell outer = BRepClass3d::OuterShell(TopoDS::Solid(solids[0]));
  if (outer.IsNull()) return false;
  BRepClass3d_SolidClassifier inside(FilledShell(outer));
  for (const TopoDS_Shape& shell : PiecesOf(built, TopAbs_SHELL)) {
    if (shell.IsSame(outer)) continue;
    TopTools_IndexedMapOfShape corners;
    TopExp::MapShapes(shell, TopAbs_VERTEX, corners);
    constexpr int kMostCorners = 200;
    for (int i = 1; i <= corners.Size(); i += 1 + corners.Size() / kMostCorners) {
      inside.Perform(BRep_Tool::Pnt(TopoDS::Vertex(corners(i))), Precision::Confusion());
      if (inside.State() == TopAbs_OUT) return true;
    }
  }
  return false;
}

}  // namespace

BodyLedger::BodyLedger(const STEPCAFControl_Reader& reader) {
  AddFile(reader.Reader().WS());
  for (const Handle(STEPCAFControl_ExternFile) & file : reader.ExternFiles())
    AddFile(file->GetWS());
}

void BodyLedger::AddFile(const Handle(XSControl_WorkSession) & session) {
  const auto model = Handle(StepData_StepModel)::DownCast(session->Model());
  const Handle(Transfer_TransientProcess) transfer = session->TransferReader()->TransientProcess();
  for (int i = 1; model && transfer && i <= model->NbEntities(); ++i) {
    const Handle(Standard_Transient)& entity = model->Value(i);
    // This version of Open CASCADE knows nothing of solids that are given as triangles.
    const auto unknown = Handle(StepData_UndefinedEntity)::DownCast(entity);
    const bool solid = entity->IsKind(STANDARD_TYPE(StepShape_SolidModel)) ||
                       (unknown && absl::string_view(unknown->StepType()) == "TESSELLATED_SOLID");
    if (!solid && !entity->IsKind(STANDARD_TYPE(StepShape_ShellBasedSurfaceModel))) continue;
    Record record = {.label = absl::StrCat("#", model->IdentLabel(entity)),
                     .solid = solid,
                     .voids = VoidsIn(entity)};
    const auto item = Handle(StepRepr_RepresentationItem)::DownCast(entity);
    if (item && item->Name()) record.name = item->Name()->ToCString();
    if (const TopoDS_Shape built = TransferBRep::ShapeResult(transfer, entity); !built.IsNull()) {
      const std::vector<TopoDS_Shape> shells = PiecesOf(built, TopAbs_SHELL);
      record.incomplete = std::ssize(shells) <= record.voids;
      record.voids_are_bodies = record.voids > 0 && VoidsAreBodies(built);
      for (const TopoDS_Shape& shell : shells)
        record_of_shape_[shell.TShape().get()] = records_.size();
    }
    records_.push_back(std::move(record));
  }
}

BodyLedger::Record* BodyLedger::Find(const TopoDS_Shape& body) {
  const TopExp_Explorer shell(body, TopAbs_SHELL);
  if (!shell.More()) return nullptr;
  const auto found = record_of_shape_.find(shell.Current().TShape().get());
  return found == record_of_shape_.end() ? nullptr : &records_[found->second];
}

BodyLedger::Contents BodyLedger::Take(const TopoDS_Shape& shape) {
  Contents contents;
  const auto enter = [&](const TopoDS_Shape& body) {
    Record* record = Find(body);
    if (record == nullptr) return Record();
    record->used = true;
    return *record;
  };
  for (const TopoDS_Shape& solid : PiecesOf(shape, TopAbs_SOLID)) {
    const Record record = enter(solid);
    if (!record.voids_are_bodies) {
      contents.bodies.push_back({solid, record.name});
      continue;
    }
    contents.had_false_voids = true;
    for (const TopoDS_Shape& shell : PiecesOf(solid, TopAbs_SHELL))
      contents.bodies.push_back({FilledShell(shell), record.name});
  }
  for (const TopoDS_Shape& shell : PiecesOf(shape, TopAbs_SHELL, TopAbs_SOLID)) {
    // A solid whose faces do not close is built as a shell, and is a body all the same.
    const Record record = enter(shell);
    if (BRep_Tool::IsClosed(shell) || (record.used && record.solid))
      contents.bodies.push_back({shell, record.name});
  }
  return contents;
}

int BodyLedger::solids() const {
  int count = 0;
  for (const Record& record : records_)
    count += record.solid + (record.voids_are_bodies ? record.voids : 0);
  return count;
}

std::vector<std::string> BodyLedger::Notes() const {
  std::vector<std::string> notes;
  const auto note = [&](absl::string_view what, const auto& applies) {
    std::vector<std::string> names;
    for (const Record& record : records_) {
      if (record.solid && applies(record))
        names.push_back(absl::StrCat(record.label, record.name.empty() ? "" : " ", record.name));
    }
    if (!names.empty()) notes.push_back(absl::StrCat(what, ": ", QuotedList(names)));
  };
  note("warning: solids left out, as they belong to no product or cannot be built",
       [](const Record& record) { return !record.used; });
  note("warning: solids of which some shells could not be built",
       [](const Record& record) { return record.used && record.incomplete; });
  note("solids whose voids reach outside them, and so are taken as further solids",
       [](const Record& record) { return record.voids_are_bodies; });
  note("solids whose voids are taken as sealed cavities", [](const Record& record) {
    return record.used && record.voids > 0 && !record.voids_are_bodies;
  });
  return notes;
}

}  // namespace rejig::step
