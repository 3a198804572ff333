#ifndef REJIG_ENGINE_PRODUCT_RULES_H_
#define REJIG_ENGINE_PRODUCT_RULES_H_

#include <vector>

#include "engine/product/vocabulary.h"
#include "rejig/v1/product.pb.h"

namespace rejig {

// One direction along which a part may go in, while none of `obstructors` is in place.
struct Path {
  int direction = 0;
  std::vector<int> obstructors;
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
};

// What binds the permutation of the parts that are not yet in place. Lists name no other parts.
struct Rules {
  std::vector<int> left;
  // By part index; empty for a part in place.
  std::vector<PartRules> parts;
  bool has_groups = false;
  bool has_obstructions = false;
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
