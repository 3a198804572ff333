#include "tests/engine/formats/step/solids/solids.h"

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <BRep_Builder.hxx>
#include <Interface_Static.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPCAFControl_Writer.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <gp_Pln.hxx>
#include <numbers>
#include <stdexcept>

namespace rejig::step {
namespace {

TopLoc_Location Translation(const Vector& offset) {
  gp_Trsf move;
  move.SetTranslation(offset);
  return move;
}

void SetName(const TDF_Label& label, const std::string& name) {
  if (!name.empty()) TDataStd_Name::Set(label, TCollection_ExtendedString(name.c_str(), true));
}

TDF_Label AddToDocument(const Component& component, XCAFDoc_ShapeTool& shapes) {
  TDF_Label label;
  if (component.children.empty()) {
    const Shape unplaced = component.shape.Located({});
    if (!shapes.FindShape(unplaced, label)) label = shapes.AddShape(unplaced, false);
  } else {
    label = shapes.NewShape();
  }
  for (const Component& child : component.children) {
    const TopLoc_Location place = Translation(child.offset) * child.shape.Location();
    SetName(shapes.AddComponent(label, AddToDocument(child, shapes), place), child.instance_name);
  }
  SetName(label, component.name);
  return label;
}

// Unless `part_prefix` is null, each part goes to a file whose name begins with it.
void Write(const Component& root, const std::string& path, const char* unit,
           const char* part_prefix) {
  Message::DefaultMessenger()->ChangePrinters().Clear();
  const Handle(TDocStd_Document) document = new TDocStd_Document("BinXCAF");
  const Handle(XCAFDoc_ShapeTool) shapes = XCAFDoc_DocumentTool::ShapeTool(document->Main());
  AddToDocument(root, *shapes);
  shapes->UpdateAssemblies();
  STEPCAFControl_Writer writer;
  Interface_Static::SetCVal("write.step.unit", unit);
  writer.ChangeWriter().Model(/*newone=*/true);
  if (!writer.Transfer(document, STEPControl_AsIs, part_prefix) ||
      writer.Write(path.c_str()) != IFSelect_RetDone) {
    throw std::runtime_error("cannot write " + path);
  }
}

}  // namespace

Shape Block(const Vector& low, const Vector& high) {
  return BRepPrimAPI_MakeBox(gp_Pnt(low), gp_Pnt(high));
}

Shape Rod(const Vector& from, const Vector& to, double radius) {
  return BRepPrimAPI_MakeCylinder(gp_Ax2(from, to - from), radius, (to - from).Modulus());
}

Shape Ball(const Vector& centre, double radius) {
  return BRepPrimAPI_MakeSphere(gp_Pnt(centre), radius);
}

Shape Ring(const Vector& centre, double radius, double thickness) {
  return BRepPrimAPI_MakeTorus(gp_Ax2(centre, gp::DZ()), radius, thickness / 2);
}

Shape Turned(const std::vector<std::pair<double, double>>& outline) {
  BRepBuilderAPI_MakePolygon polygon;
  for (const auto& [radius, z] : outline) polygon.Add(gp_Pnt(radius, 0, z));
  polygon.Close();
  return BRepPrimAPI_MakeRevol(BRepBuilderAPI_MakeFace(polygon.Wire()), gp::OZ());
}

Shape Sheet(double z, double side) {
  return BRepBuilderAPI_MakeFace(gp_Pln({0, 0, z}, gp::DZ()), -side / 2, side / 2, -side / 2,
                                 side / 2);
}

Shape Cut(const Shape& shape, const std::vector<Shape>& holes) {
  Shape rest = shape;
  for (const Shape& hole : holes) rest = BRepAlgoAPI_Cut(rest, hole);
  return rest;
}

Shape Fused(const Shape& a, const Shape& b) { return BRepAlgoAPI_Fuse(a, b); }

Shape Rounded(const Shape& shape, double radius) {
  BRepFilletAPI_MakeFillet fillet(shape);
  for (TopExp_Explorer it(shape, TopAbs_EDGE); it.More(); it.Next()) {
    fillet.Add(radius, TopoDS::Edge(it.Current()));
  }
  return fillet.Shape();
}

Shape AsSplines(const Shape& shape) { return BRepBuilderAPI_NurbsConvert(shape, true); }

Shape Together(const std::vector<Shape>& shapes) {
  const BRep_Builder builder;
  TopoDS_Compound compound;
  builder.MakeCompound(compound);
  for (const Shape& shape : shapes) builder.Add(compound, shape);
  return compound;
}

Shape Shifted(const Shape& shape, const Vector& offset) { return shape.Moved(Translation(offset)); }

Shape Rotated(const Shape& shape, const Vector& axis, double degrees) {
  gp_Trsf turn;
  turn.SetRotation(gp_Ax1(gp::Origin(), axis), degrees * std::numbers::pi / 180);
  return shape.Moved(turn);
}

void WriteStep(const Component& root, const std::string& path, const char* unit) {
  Write(root, path, unit, /*part_prefix=*/nullptr);
}

void WriteLinkedStep(const Component& root, const std::string& path) {
  Write(root, path, "MM", "");
}

}  // namespace rejig::step
