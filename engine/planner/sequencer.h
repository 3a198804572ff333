#ifndef REJIG_ENGINE_PLANNER_SEQUENCER_H_
#define REJIG_ENGINE_PLANNER_SEQUENCER_H_

#include <cstdint>
#include <optional>

#include "absl/status/statusor.h"
#include "engine/instance/instance.h"
#include "engine/planner/planner.h"

// Finds one unit's good sequences, by Rejig's own search or by a published method. Errors are those
// that planner.h lists.

namespace rejig {

// What a search has shown about the best sequence that it found.
struct Proof {
  bool optimal = false;
  // No sequence with at least as many workable steps costs less than this.
  std::optional<double> lower_bound;

  void AddTo(v1::Plan& plan) const;
};

struct Sequenced {
  // Never empty.
  Population population;
  Proof proof;
  int64_t evaluations = 0;
};

// Both functions first call DropIdleDirections on the instance.
absl::StatusOr<Sequenced> RepairSequence(Instance& instance, const Population& warm);
absl::StatusOr<Sequenced> SearchSequence(Instance& instance, const SolveOptions& options,
                                         const Population& warm);

// The given share of what is left of a budget.
Budget ShareOf(Budget budget, double share);

// How much of a budget is best spent on the product's sequence, before its schedule gets the rest.
double SequencingShare(const Problem& problem);

}  // namespace rejig

#endif  // REJIG_ENGINE_PLANNER_SEQUENCER_H_
