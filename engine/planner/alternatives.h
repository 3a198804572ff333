#ifndef REJIG_ENGINE_PLANNER_ALTERNATIVES_H_
#define REJIG_ENGINE_PLANNER_ALTERNATIVES_H_

#include <vector>

#include "absl/status/statusor.h"
#include "engine/planner/planner.h"

namespace rejig {

struct Alternative {
  v1::Plan plan;
  // In how many steps it differs from the nearest other alternative: see StepsToDiffer.
  int distance = 0;
};

// Two plans are really different if this many of the steps not yet started follow another part.
inline int StepsToDiffer(int steps) { return steps / 3 + 1; }

// Up to `count` plans, best first, each really different from all the others. There are fewer if
// no more were found; the budget is for all together. Progress is that of the first search alone.
// Errors are those of Solve.
absl::StatusOr<std::vector<Alternative>> SolveAlternatives(const Problem& problem,
                                                           const Situation& situation,
                                                           const SolveOptions& options, int count);

}  // namespace rejig

#endif  // REJIG_ENGINE_PLANNER_ALTERNATIVES_H_
