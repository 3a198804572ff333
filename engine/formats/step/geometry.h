#ifndef REJIG_ENGINE_FORMATS_STEP_GEOMETRY_H_
#define REJIG_ENGINE_FORMATS_STEP_GEOMETRY_H_

#include <array>
#include <gp_XYZ.hxx>
#include <limits>
#include <optional>
#include <vector>

namespace rejig::step {

// A point or a displacement. Every length in this folder is in millimetres.
using Vector = gp_XYZ;

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
// Lengths below this are rounding errors.
inline constexpr double kNegligible = 1e-7;

struct Triangle {
  std::array<Vector, 3> corners;
  // Points out of the material. It is the normal of the true surface, so every facet of a cylinder
  // is exactly parallel to its axis. The order of the corners means nothing.
  Vector normal;
};

// Aligned with the axes, and empty at first.
struct Box {
  std::array<double, 3> low = {kInfinity, kInfinity, kInfinity};
  std::array<double, 3> high = {-kInfinity, -kInfinity, -kInfinity};

  void Add(const Vector& point);
  void Add(const Triangle& triangle);
  double Extent(int axis) const { return high[axis] - low[axis]; }
  double Diagonal() const;
  bool Contains(const Box& other) const;

  // Whether no axis shows a gap wider than `gap`.
  bool Near(const Box& other, double gap) const {
    for (int axis = 0; axis < 3; ++axis) {
      if (low[axis] > other.high[axis] + gap || other.low[axis] > high[axis] + gap) return false;
    }
    return true;
  }
};

Box BoundsOf(const std::vector<Triangle>& triangles);

// The triangles in a frame whose z axis is the unit vector `direction`.
std::vector<Triangle> SeenAlong(const Vector& direction, std::vector<Triangle> triangles);

// Where the line through `from` and `to` passes through the triangle: 0 at `from`, 1 at `to`.
std::optional<double> Crossing(const Vector& from, const Vector& to, const Triangle& triangle);

// Whether some point of `a` is no farther than `distance` from some point of `b`.
bool WithinDistance(const Triangle& a, const Triangle& b, double distance);

}  // namespace rejig::step

#endif  // REJIG_ENGINE_FORMATS_STEP_GEOMETRY_H_
