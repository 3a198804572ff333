#ifndef REJIG_ENGINE_PRODUCT_RULES_H_
#define REJIG_ENGINE_PRODUCT_RULES_H_

#include <algorithm>
#include <vector>

#include "engine/product/vocabulary.h"
#include "rejig/v1/product.pb.h"

// The rules of a sequence, each defined once for every search. The checker has its own definitions,
// in engine/checker/checker.cc. In the tests below, `is_placed(part)` says whether a part is in
// place.

namespace rejig {

// Precedence, obstructions and locating groups. ReadRules and RulesLeft put the product's other
// rules in terms of these. Code that follows them by counters of its own, for speed, asserts this
// number.
inline constexpr int kKindsOfRule = 3;

// One direction along which a part may go in, while none of `obstructors` is in place.
struct Path {
  int direction = 0;
  std::vector<int> obstructors;

  template <typename IsPlaced>
  bool IsClear(IsPlaced is_placed) const {
    return std::ranges::none_of(obstructors, is_placed);
  }
};

// Points at one of a part's paths or locating groups.
struct Mention {
  int part = 0;
  int index = 0;
};

struct PartRules {
  std::vector<int> after;
  // Any one will do.
  std::vector<Path> paths;
  // One group must be wholly in place earlier. Empty: no condition.
  std::vector<std::vector<int>> located_by;

  // The same three, seen from the other side.
  std::vector<int> before;
  std::vector<Mention> obstructs;
  std::vector<Mention> locates;

  template <typename IsPlaced>
  bool IsLocated(IsPlaced is_placed) const {
    return located_by.empty() ||
           std::ranges::any_of(located_by, [&](const std::vector<int>& group) {
             return std::ranges::all_of(group, is_placed);
           });
  }
  // Whether the part may go in along any path that is clear.
  template <typename IsPlaced>
  bool IsReady(IsPlaced is_placed) const {
    return std::ranges::all_of(after, is_placed) && IsLocated(is_placed);
  }
  // Whether it may go in along that direction.
  template <typename IsPlaced>
  bool Allows(int direction, IsPlaced is_placed) const {
    const Path* path = PathAlong(direction);
    return path != nullptr && path->IsClear(is_placed) && IsReady(is_placed);
  }
  // Null if it has none.
  const Path* PathAlong(int direction) const {
    const auto path = std::ranges::find(paths, direction, &Path::direction);
    return path == paths.end() ? nullptr : &*path;
  }
};

// What binds the permutation of the parts that are not yet in place. Lists name no other parts.
struct Rules {
  std::vector<int> left;
  // By part index; empty for a part in place.
  std::vector<PartRules> parts;
  bool has_groups = false;
  bool has_obstructions = false;

  bool has_only_precedence() const { return !has_groups && !has_obstructions; }
};

// The rules as the product states them, but for its base part. A hold's `until` comes after its
// `from`. Unknown ids are passed over.
Rules ReadRules(const v1::Product& product, const Vocabulary& vocabulary);

// What still binds once `placed` are in place and `first`, unless kNone, has to come next.
// A part that they wall in is left with no paths. Precedence that follows from other is dropped.
Rules RulesLeft(const Rules& rules, const std::vector<int>& placed, int first);

// Fills in what is derived, after `after`, `paths` or `located_by` have been edited.
void IndexRules(Rules& rules);

// By part: whether following `links`, which is `after` or `before`, leads to it from `part`.
std::vector<char> Reachable(const Rules& rules, int part, std::vector<int> PartRules::* links);

// The parts left, each after those in its `after`. Parts on or behind a cycle are missing.
std::vector<int> SortedByPrecedence(const Rules& rules);

}  // namespace rejig

#endif  // REJIG_ENGINE_PRODUCT_RULES_H_
