// make_door FILE: writes the demo's cabin door, examples/plant/door.step. It lies with its cabin
// side up, and each part has a way in along the direction that parts.csv gives it.
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRep_Tool.hxx>
#include <Interface_Static.hxx>
#include <STEPControl_Controller.hxx>
#include <gp_Circ.hxx>
#include <iostream>
#include <numbers>

#include "tests/engine/formats/step/solids/solids.h"

namespace rejig::step {
namespace {

// A rectangle with round corners, centred on (0, y).
struct Outline {
  double y;
  double half_width;
  double half_length;
  double radius;

  Shape Slab(double low, double high, double inset = 0) const {
    BRepBuilderAPI_MakeWire wire;
    std::vector<TopoDS_Edge> arcs;
    std::vector<std::pair<gp_Pnt, gp_Pnt>> ends;
    for (const auto& [right, up] : {std::pair{1, 1}, {-1, 1}, {-1, -1}, {1, -1}}) {
      const gp_Pnt centre(right * (half_width - radius), y + up * (half_length - radius), low);
      const double angle = static_cast<double>(arcs.size()) * std::numbers::pi / 2;
      BRepBuilderAPI_MakeEdge arc(gp_Circ(gp_Ax2(centre, gp::DZ(), gp::DX()), radius - inset),
                                  angle, angle + std::numbers::pi / 2);
      arcs.push_back(arc);
      ends.emplace_back(BRep_Tool::Pnt(arc.Vertex1()), BRep_Tool::Pnt(arc.Vertex2()));
    }
    for (size_t i = 0; i < arcs.size(); ++i) {
      wire.Add(arcs[i]);
      wire.Add(BRepBuilderAPI_MakeEdge(ends[i].second, ends[(i + 1) % ends.size()].first).Edge());
    }
    return BRepPrimAPI_MakePrism(BRepBuilderAPI_MakeFace(wire.Wire()), gp_Vec(0, 0, high - low));
  }

  Shape Rim(double low, double high, double width) const {
    return Cut(Slab(low, high), {Slab(low - 1, high + 1, width)});
  }
};

constexpr Outline kEdge = {0, 450, 750, 150};
constexpr Outline kWindow = {220, 150, 180, 110};
constexpr double kShaftY = -270;

Shape Panel(double low, double high, double inset) {
  return Cut(kEdge.Slab(low, high, inset), {kWindow.Slab(low - 1, high + 1)});
}

Shape Shaft() { return Rod({-450, kShaftY, 55}, {530, kShaftY, 55}, 20); }

Shape Beam() {
  std::vector<Shape> holes;
  for (const double x : {-300, -150, 0, 150, 300})
    holes.push_back(Rod({x, -30, 50}, {x, 30, 50}, 28));
  return Cut(Block({-410, -20, 0}, {410, 20, 100}), holes);
}

Shape Hinge() {
  const Shape lugs =
      Cut(Fused(Block({-550, -60, 25}, {-465, 60, 95}), Rod({-550, -60, 60}, {-550, 60, 60}, 35)),
          {Block({-600, -30, 0}, {-490, 30, 110}), Rod({-550, -70, 60}, {-550, 70, 60}, 16)});
  return Fused(Block({-465, -95, 10}, {-450, 95, 110}), lugs);
}

Shape Lever() {
  const Shape lever = Fused(Rod({480, kShaftY, 55}, {530, kShaftY, 55}, 45),
                            Block({490, kShaftY - 260, 37}, {520, kShaftY, 73}));
  return Cut(Fused(lever, Rod({520, kShaftY - 235, 55}, {620, kShaftY - 235, 55}, 16)), {Shaft()});
}

Shape Stops() {
  Shape rail = Block({450, -90, 25}, {465, 570, 95});
  for (const double y : {-30, 150, 330, 510})
    rail = Fused(rail, Block({465, y - 30, 35}, {515, y + 30, 85}));
  return rail;
}

Component Door() {
  const Shape beam = Beam();
  const Shape hinge = Hinge();
  return {.name = "Cabin door",
          .children = {{"frame", Cut(kEdge.Rim(0, 120, 40), {Shaft()})},
                       {"beam", Shifted(beam, {0, 490, 0}), "beam-top"},
                       {"beam", Shifted(beam, {0, -50, 0}), "beam-mid"},
                       {"beam", Shifted(beam, {0, -490, 0}), "beam-low"},
                       {"hinge", Shifted(hinge, {0, 490, 0}), "hinge-top"},
                       {"hinge", Shifted(hinge, {0, -490, 0}), "hinge-low"},
                       {"shaft", Shaft()},
                       {"handle", Lever()},
                       {"stops", Stops()},
                       {"skin", Panel(-8, 0, 0)},
                       {"window", Fused(kWindow.Slab(-8, 20), kWindow.Slab(-18, -8, -25))},
                       {"seal", kEdge.Rim(-32, -8, 35)},
                       {"blanket", Panel(100, 120, 40)},
                       {"lining", Panel(120, 132, 0)}}};
}

}  // namespace
}  // namespace rejig::step

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "Usage: make_door FILE\n";
    return 2;
  }
  // Edges are not written a second time in each face's own terms, which halves the file.
  STEPControl_Controller::Init();
  Interface_Static::SetIVal("write.surfacecurve.mode", 0);
  rejig::step::WriteStep(rejig::step::Door(), argv[1]);
}
