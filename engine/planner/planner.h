#ifndef REJIG_ENGINE_PLANNER_PLANNER_H_
#define REJIG_ENGINE_PLANNER_PLANNER_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/budget.h"
#include "engine/model/problem.h"
#include "engine/model/situation.h"
#include "engine/product/sequence.h"
#include "rejig/v1/plan.pb.h"

// The engine's front door. These calls keep no state and may run at once on one Problem. Every
// plan that they return has passed the checker. A product that needs a schedule is planned as the
// only order on its floor, where no resource has a capacity and done steps have cured.
//
// Errors: INVALID_ARGUMENT if the situation names what the product lacks; FAILED_PRECONDITION if
// no plan exists, naming the parts at fault; DEADLINE_EXCEEDED if none was found in the budget,
// which does not say that none exists; INTERNAL if the checker refused the plan.

namespace rejig {

// Sequences of one Problem, best first: keep them between replans of an order as a warm start.
using Population = std::vector<Sequence>;

struct Outcome {
  // Complete but for the fields that the daemon sets, and for the times of running steps.
  v1::Plan plan;
  Population population;
  int64_t evaluations = 0;
};

struct Progress {
  int workable_steps = 0;
  double cost = 0;
  // Spent so far by the thread that found the plan.
  int64_t evaluations = 0;
};

struct SolveOptions {
  Budget budget;
  uint64_t seed = 1;
  int threads = 1;
  // If set, this replaces the product's own method.
  std::optional<v1::Method> method;
  // Called for each better plan, from a search thread, one call at a time.
  std::function<void(const Progress&)> on_progress;
};

// A valid plan at once, close to `warm` or else to the situation's previous plan. It takes a small,
// fixed effort, and the same arguments give the same plan.
absl::StatusOr<Outcome> Repair(const Problem& problem, const Situation& situation,
                               const Population& warm = {});

// The best plan that the budget allows. Rejig's own search ends early once the plan is proven
// optimal. INVALID_ARGUMENT for an unknown method or parameter.
absl::StatusOr<Outcome> Solve(const Problem& problem, const Situation& situation,
                              const SolveOptions& options, const Population& warm = {});

// The plan that keeps the given sequence of all parts, with its states, times and score. Choices
// left empty are made as well as that sequence allows. INVALID_ARGUMENT lists the rules that it
// breaks.
absl::StatusOr<v1::Plan> PlanInOrder(const Problem& problem, const Situation& situation,
                                     const std::vector<Fitting>& sequence);

// A plan's steps, in the form that a Situation takes.
std::vector<Fitting> FittingsOf(const v1::Plan& plan);

}  // namespace rejig

#endif  // REJIG_ENGINE_PLANNER_PLANNER_H_
