#ifndef REJIG_ENGINE_FORMATS_STEP_TRIANGLE_TREE_H_
#define REJIG_ENGINE_FORMATS_STEP_TRIANGLE_TREE_H_

#include <optional>
#include <span>
#include <vector>

#include "engine/formats/step/geometry.h"

namespace rejig::step {

// Triangles under a hierarchy of boxes. Immutable.
class TriangleTree {
 public:
  explicit TriangleTree(std::vector<Triangle> triangles);

  const Box& Bounds() const { return nodes_.front().box; }
  const std::vector<Triangle>& Triangles() const { return triangles_; }

  struct Hit {
    double at;     // 0 at the start of the segment, 1 at its end.
    bool leaving;  // Out of the material, not into it.
  };
  // The first triangle that the segment passes through, leaving out those on which it starts.
  std::optional<Hit> FirstHit(const Vector& from, const Vector& to) const;

  // Whether `test(a, b)` holds for a triangle of this tree and one of `other`. Looks only inside
  // boxes for which `may_hold(box_a, box_b)` is true.
  template <typename BoxTest, typename Test>
  bool AnyPair(const TriangleTree& other, const BoxTest& may_hold, const Test& test) const {
    return !triangles_.empty() && !other.triangles_.empty() &&
           AnyPairUnder(0, other, 0, may_hold, test);
  }

 private:
  // A leaf holds one triangle. The first child of any other node directly follows it.
  struct Node {
    Box box;
    int triangle = -1;
    int second_child = 0;
    float size = 0;
  };

  void Build(std::span<Triangle> triangles);

  template <typename BoxTest, typename Test>
  bool AnyPairUnder(int mine, const TriangleTree& other, int theirs, const BoxTest& may_hold,
                    const Test& test) const {
    const Node& a = nodes_[mine];
    const Node& b = other.nodes_[theirs];
    if (!may_hold(a.box, b.box)) return false;
    if (a.triangle < 0 && (b.triangle >= 0 || a.size > b.size)) {
      return AnyPairUnder(mine + 1, other, theirs, may_hold, test) ||
             AnyPairUnder(a.second_child, other, theirs, may_hold, test);
    }
    if (b.triangle < 0) {
      return AnyPairUnder(mine, other, theirs + 1, may_hold, test) ||
             AnyPairUnder(mine, other, b.second_child, may_hold, test);
    }
    return test(triangles_[a.triangle], other.triangles_[b.triangle]);
  }

  std::vector<Triangle> triangles_;
  std::vector<Node> nodes_;
};

}  // namespace rejig::step

#endif  // REJIG_ENGINE_FORMATS_STEP_TRIANGLE_TREE_H_
