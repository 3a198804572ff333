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

// The three kinds are precedence, obstructions and locating groups. ReadRules and RulesLeft express
// the product's other rules in these. Code that tracks the rules with its own counters, for speed,
// asserts this number, so that adding a kind makes the compiler point there.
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
  // The part needs only one of its paths to be clear.
  std::vector<Path> paths;
  // One group must be wholly in place earlier. Empty: no condition.
  std::vector<std::vector<int>> located_by;

  // The reverse of the three lists above: where other parts' rules name this part.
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
  // Whether precedence and locating groups let the part go in. Obstructions are not tested.
  template <typename IsPlaced>
  bool IsReady(IsPlaced is_placed) const {
    return std::ranges::all_of(after, is_placed) && IsLocated(is_placed);
  }
  // Whether all the rules let the part go in along that direction.
  template <typename IsPlaced>
  bool Allows(int direction, IsPlaced is_placed) const {
    const Path* path = PathAlong(direction);
    return path != nullptr && path->IsClear(is_placed) && IsReady(is_placed);
  }
  // Null if the part has no path along that direction.
  const Path* PathAlong(int direction) const {
    const auto path = std::ranges::find(paths, direction, &Path::direction);
    return path == paths.end() ? nullptr : &*path;
  }
};

// The rules that bind the parts not yet in place. No list in them names a part that is in place.
struct Rules {
  std::vector<int> left;
  // By part index; empty for a part in place.
  std::vector<PartRules> parts;
  bool has_groups = false;
  bool has_obstructions = false;

  bool has_only_precedence() const { return !has_groups && !has_obstructions; }
};

// The rules as the product states them, leaving out the rule that the base part comes first. A
// hold's `until` comes after its `from`. Unknown ids are ignored.
Rules ReadRules(const v1::Product& product, const Vocabulary& vocabulary);

// The rules that still bind once `placed` are in place and `first`, unless kNone, has to come next.
// A part that the placed ones wall in is left with no paths. Implied precedence is dropped.
Rules RulesLeft(const Rules& rules, const std::vector<int>& placed, int first);

// Fills in what is derived, after `after`, `paths` or `located_by` have been edited.
void IndexRules(Rules& rules);

// Marks, by part, the parts that can be reached from `part` by following `links`, which is `after`
// or `before`.
std::vector<char> Reachable(const Rules& rules, int part, std::vector<int> PartRules::* links);

// The parts left, each after those in its `after`. Parts on or behind a cycle are missing.
std::vector<int> SortedByPrecedence(const Rules& rules);

}  // namespace rejig

#endif  // REJIG_ENGINE_PRODUCT_RULES_H_
