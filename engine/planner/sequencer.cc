#include "engine/planner/sequencer.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/base/faults.h"
#include "engine/base/status_macros.h"
#include "engine/methods/methods.h"
#include "engine/parameters/method_settings.h"
#include "engine/search/search.h"

namespace rejig {
namespace {

Sequenced SequencedOf(const Instance& instance, SearchResult result) {
  Proof proof{.optimal = result.proven};
  if (result.lower_bound && instance.exact()) {
    // The search's bound can include a tie-break of 1 for each wait, which is no part of the cost.
    const double bound = instance.PlanCost(*result.lower_bound);
    const double rounding = instance.prices().Unscaled(instance.size());
    proof.lower_bound = std::floor((bound - rounding) * 1e3 + 1e-2) / 1e3;
  }
  return {std::move(result.population), proof, result.evaluations};
}

// The time to set aside for writing and checking the plan, which must fit in the time limit too.
absl::Duration TimeToConclude(const Problem& problem) {
  size_t entries = problem.product().changeovers_size() / 4 + problem.product().connections_size();
  for (const PartRules& rules : problem.rules().parts) {
    entries += 50 + rules.after.size() + rules.obstructs.size() / 2;
  }
  return absl::Nanoseconds(40) * static_cast<int64_t>(entries);
}

}  // namespace

void Proof::AddTo(v1::Plan& plan) const {
  plan.set_proven_optimal(optimal);
  if (optimal) {
    plan.set_lower_bound(plan.score().cost());
  } else if (lower_bound) {
    plan.set_lower_bound(std::clamp(*lower_bound, 0.0, plan.score().cost()));
  }
}

absl::StatusOr<Sequenced> RepairSequence(Instance& instance, const Population& warm) {
  instance.DropIdleDirections();
  REJIG_ASSIGN_OR_RETURN(SearchResult result, RepairQuickly(instance, warm));
  return SequencedOf(instance, std::move(result));
}

absl::StatusOr<Sequenced> SearchSequence(Instance& instance, const SolveOptions& options,
                                         const Population& warm) {
  const v1::Method& method =
      options.method ? *options.method : instance.problem().product().method();
  REJIG_RETURN_IF_ERROR(FaultsToStatus(FindMethodFaults(method)));
  instance.DropIdleDirections();
  SearchSettings settings{
      .budget = options.budget, .seed = options.seed, .threads = options.threads};
  if (settings.budget.time_limit) *settings.budget.time_limit -= TimeToConclude(instance.problem());
  if (options.on_progress) {
    settings.on_better = [&](const Sequence& sequence, Cost cost, int64_t evaluations) {
      options.on_progress({instance.WorkableSteps(sequence), instance.PlanCost(cost), evaluations});
    };
  }
  if (IsOwnMethod(method)) {
    REJIG_ASSIGN_OR_RETURN(SearchResult result, Search(instance, settings, warm));
    return SequencedOf(instance, std::move(result));
  }
  const methods::RunSettings run{settings.budget, settings.seed, settings.threads,
                                 settings.on_better};
  REJIG_ASSIGN_OR_RETURN(methods::RunResult result,
                         methods::RunMethod(instance, method, run, warm));
  return Sequenced{.population = {std::move(result.best)}, .evaluations = result.evaluations};
}

Budget ShareOf(Budget budget, double share) {
  if (budget.evaluations) {
    budget.evaluations =
        std::max<int64_t>(1, std::llround(share * static_cast<double>(*budget.evaluations)));
  }
  // A limit with no stopwatch is passed on as it is, for Solve to refuse.
  if (budget.time_limit && budget.stopwatch) {
    const absl::Duration spent = budget.stopwatch();
    budget.time_limit = spent + (*budget.time_limit - spent) * share;
  }
  // A search that only `stop` would end must leave something for what follows it.
  constexpr int64_t kAboutASecond = 30'000'000;
  if (!budget.evaluations && !budget.time_limit && share < 1) budget.evaluations = kAboutASecond;
  return budget;
}

double SequencingShare(const Problem& problem) {
  // The sequence of parallel steps is mostly decided by their times.
  constexpr double kShareIfParallel = 0.05;
  constexpr double kShareIfSerial = 0.4;
  return problem.product().max_parallel_steps() > 1 ? kShareIfParallel : kShareIfSerial;
}

}  // namespace rejig
