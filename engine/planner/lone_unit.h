#ifndef REJIG_ENGINE_PLANNER_LONE_UNIT_H_
#define REJIG_ENGINE_PLANNER_LONE_UNIT_H_

#include "absl/status/statusor.h"
#include "engine/instance/instance.h"
#include "engine/planner/planner.h"
#include "engine/planner/sequencer.h"

// Lets the calls of planner.h serve a product that needs a schedule, as the only order on a floor.

namespace rejig {

// Schedules the unit, starting from the best sequence in `found`. If `options` is not null, it then
// searches for what is left of their budget.
absl::StatusOr<Outcome> ScheduleAlone(const Instance& instance, Sequenced found,
                                      const SolveOptions* options);

// Schedules the unit with its steps taking their turns as the valid sequence lists them.
absl::StatusOr<v1::Plan> ScheduleInOrder(const Instance& instance, const Sequence& sequence);

}  // namespace rejig

#endif  // REJIG_ENGINE_PLANNER_LONE_UNIT_H_
