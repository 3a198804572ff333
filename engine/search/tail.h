#ifndef REJIG_ENGINE_SEARCH_TAIL_H_
#define REJIG_ENGINE_SEARCH_TAIL_H_

#include <cstdint>
#include <vector>

#include "engine/base/meter.h"
#include "engine/base/random.h"
#include "engine/instance/instance.h"

// The tail of a plan is the parts that must wait with no known end, and all that has to follow
// them. Its length decides how much work the station has, and depends on the way in that each part
// is given: the shortest is NP-hard to find.

namespace rejig {

// Finds a short tail, and lists its parts as they would be fitted, with the waiting parts late. It
// takes no account of locating groups. Empty if no part must wait.
std::vector<int> FindTail(const Instance& instance, int64_t evaluations, Random& random,
                          Meter& meter);

// The parts of the sequence, from the first step that waits with no known end to the last step.
std::vector<int> TailOf(const Instance& instance, const Sequence& sequence);

}  // namespace rejig

#endif  // REJIG_ENGINE_SEARCH_TAIL_H_
