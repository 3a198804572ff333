#ifndef REJIG_ENGINE_SEARCH_DISTANCE_H_
#define REJIG_ENGINE_SEARCH_DISTANCE_H_

#include <algorithm>
#include <vector>

#include "engine/product/sequence.h"

namespace rejig {

// How many parts have a different predecessor in `a` than in `b`. Both must hold the same parts. A
// reversed pair counts: seal-then-cover is not cover-then-seal.
inline int Distance(const Sequence& a, const Sequence& b) {
  if (a.empty()) return 0;
  std::vector<int16_t> follows(std::ranges::max(a, {}, &Step::part).part + 1, kNone);
  for (size_t i = 1; i < a.size(); ++i) follows[a[i].part] = a[i - 1].part;
  int distance = follows[b[0].part] != kNone;
  for (size_t i = 1; i < b.size(); ++i) distance += follows[b[i].part] != b[i - 1].part;
  return distance;
}

}  // namespace rejig

#endif  // REJIG_ENGINE_SEARCH_DISTANCE_H_
