#ifndef REJIG_ENGINE_PLANNER_LONE_UNIT_H_
#define REJIG_ENGINE_PLANNER_LONE_UNIT_H_

#include "absl/status/statusor.h"
#include "engine/instance/instance.h"
#include "engine/planner/planner.h"
#include "engine/planner/sequencer.h"

// Lets the calls of planner.h serve a product that needs a schedule, as the only order on a floor.

namespace rejig {

// Starts from the sequences found. With `options` it searches on, for what is left of their budget.
absl::StatusOr<Outcome> ScheduleAlone(const Instance& instance, Sequenced found,
                                      const SolveOptions* options);

// Takes a valid sequence as the order of turns.
absl::StatusOr<v1::Plan> ScheduleInOrder(const Instance& instance, const Sequence& sequence);

}  // namespace rejig

#endif  // REJIG_ENGINE_PLANNER_LONE_UNIT_H_
