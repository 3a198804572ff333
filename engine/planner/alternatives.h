#ifndef REJIG_ENGINE_PLANNER_ALTERNATIVES_H_
#define REJIG_ENGINE_PLANNER_ALTERNATIVES_H_

#include <vector>

#include "absl/status/statusor.h"
#include "engine/planner/planner.h"

namespace rejig {

struct Alternative {
  v1::Plan plan;
  // How many of its steps follow a different part than in the nearest other alternative.
  int distance = 0;
};

// Two plans count as really different if at least this many of their `steps` not yet started follow
// a different part.
inline int StepsToDiffer(int steps) { return steps / 3 + 1; }

// Up to `count` plans, best first, each really different from all the others. There are fewer if no
// more were found. The budget covers all the searches together, but only the first one reports
// progress. Errors are those of Solve.
absl::StatusOr<std::vector<Alternative>> SolveAlternatives(const Problem& problem,
                                                           const Situation& situation,
                                                           const SolveOptions& options, int count);

}  // namespace rejig

#endif  // REJIG_ENGINE_PLANNER_ALTERNATIVES_H_
