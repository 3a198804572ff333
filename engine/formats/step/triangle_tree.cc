#include "engine/formats/step/triangle_tree.h"

#include <algorithm>
#include <utility>

namespace rejig::step {
namespace {

Vector CornerSum(const Triangle& triangle) {
  return triangle.corners[0] + triangle.corners[1] + triangle.corners[2];
}

}  // namespace

TriangleTree::TriangleTree(std::vector<Triangle> triangles) : triangles_(std::move(triangles)) {
  nodes_.reserve(2 * triangles_.size());
  Build(triangles_);
}

void TriangleTree::Build(std::span<Triangle> triangles) {
  Box box;
  Box centres;
  for (const Triangle& triangle : triangles) {
    box.Add(triangle);
    centres.Add(CornerSum(triangle));
  }
  const size_t node = nodes_.size();
  nodes_.push_back({.box = box});
  if (triangles.size() < 2) {
    nodes_[node].triangle = static_cast<int>(triangles.data() - triangles_.data());
    return;
  }
  const int axis = std::ranges::max({0, 1, 2}, {}, [&](int i) { return centres.Extent(i); });
  const size_t half = triangles.size() / 2;
  std::ranges::nth_element(triangles, triangles.begin() + half, {}, [&](const Triangle& triangle) {
    return CornerSum(triangle).Coord(axis + 1);
  });
  Build(triangles.first(half));
  nodes_[node].second_child = static_cast<int>(nodes_.size());
  nodes_[node].size = static_cast<float>(box.Diagonal());
  Build(triangles.subspan(half));
}

std::optional<TriangleTree::Hit> TriangleTree::FirstHit(const Vector& from,
                                                        const Vector& to) const {
  Box reach;
  reach.Add(from);
  reach.Add(to);
  const double start = kNegligible / (to - from).Modulus();
  std::optional<Hit> first;
  for (std::vector<int> open = {0}; !open.empty();) {
    const int index = open.back();
    open.pop_back();
    const Node& node = nodes_[index];
    if (!node.box.Near(reach, kNegligible)) continue;
    if (node.triangle < 0) {
      open.insert(open.end(), {index + 1, node.second_child});
      continue;
    }
    const Triangle& triangle = triangles_[node.triangle];
    const std::optional<double> at = Crossing(from, to, triangle);
    if (at && *at > start && *at <= (first ? first->at : 1)) {
      first = Hit{.at = *at, .leaving = triangle.normal.Dot(to - from) > 0};
    }
  }
  return first;
}

}  // namespace rejig::step
