#ifndef REJIG_TESTS_ENGINE_FORMATS_STEP_SOLIDS_SOLIDS_H_
#define REJIG_TESTS_ENGINE_FORMATS_STEP_SOLIDS_SOLIDS_H_

#include <TopoDS_Shape.hxx>
#include <string>
#include <utility>
#include <vector>

#include "engine/formats/step/geometry.h"

// Solids and STEP files built in code.

namespace rejig::step {

using Shape = TopoDS_Shape;

Shape Block(const Vector& low, const Vector& high);
Shape Rod(const Vector& from, const Vector& to, double radius);
Shape Ball(const Vector& centre, double radius);
// Round an axis parallel to z.
Shape Ring(const Vector& centre, double radius, double thickness);
// The polygon of (radius, z) points, turned round the z axis.
Shape Turned(const std::vector<std::pair<double, double>>& outline);
// A square face with no thickness, level and centred on the z axis.
Shape Sheet(double z, double side);

Shape Cut(const Shape& shape, const std::vector<Shape>& holes);
Shape Fused(const Shape& a, const Shape& b);
Shape Rounded(const Shape& shape, double radius);
Shape AsSplines(const Shape& shape);
// Side by side in one shape.
Shape Together(const std::vector<Shape>& shapes);

// These two change only the placement: in a file, the results are instances of one part.
Shape Shifted(const Shape& shape, const Vector& offset);
Shape Rotated(const Shape& shape, const Vector& axis, double degrees);

// A part, or an assembly if it has children.
struct Component {
  std::string name;
  Shape shape;
  std::string instance_name;
  std::vector<Component> children;
  Vector offset;
};

// Shapes are in millimetres; the file is in `unit`: "MM", "INCH" or "M". Throws on failure.
void WriteStep(const Component& root, const std::string& path, const char* unit = "MM");
// With each part in a file of its own beside `path`, named after the part: "lid.stp".
void WriteLinkedStep(const Component& root, const std::string& path);

}  // namespace rejig::step

#endif  // REJIG_TESTS_ENGINE_FORMATS_STEP_SOLIDS_SOLIDS_H_
