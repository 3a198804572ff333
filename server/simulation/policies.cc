#include "server/simulation/policies.h"

#include <algorithm>
#include <utility>

#include "engine/model/instance.h"
#include "engine/model/plan_writer.h"
#include "engine/model/status_macros.h"
#include "engine/search/repair.h"

namespace rejig::simulation {
namespace {

absl::StatusOr<Outcome> InOrder(const Problem& problem, const Situation& situation,
                                const v1::Plan& plan) {
  REJIG_ASSIGN_OR_RETURN(v1::Plan timed, PlanInOrder(problem, situation, FittingsOf(plan)));
  return Outcome{.plan = std::move(timed)};
}

// Both may still take another tool where the printed one is away, as any assembler would.
absl::StatusOr<Outcome> FollowPrint(const Scenario& scenario, const Situation& situation,
                                    bool skips_waits) {
  REJIG_ASSIGN_OR_RETURN(const Instance instance, Instance::Create(*scenario.problem, situation));
  const std::optional<Sequence> printed = Mend(instance, scenario.printed.population[0]);
  if (!printed)
    return absl::FailedPreconditionError("the printed sequence has led into a dead end");
  return InOrder(*scenario.problem, situation,
                 WritePlan(instance, skips_waits ? PutOffWaits(instance, *printed) : *printed));
}

// As in the literature: a resource is up or down, cost alone ranks, and each search starts afresh.
absl::StatusOr<Outcome> SolveCold(const Problem& weighted, const Problem& problem,
                                  const Situation& situation, int64_t evaluations) {
  Situation timeless = situation;
  timeless.previous.clear();
  for (auto& [id, state] : timeless.resources) {
    state.down |=
        std::ranges::any_of(std::exchange(state.absences, {}), [&](const Absence& absence) {
          return absence.from <= situation.start && situation.start < absence.until;
        });
  }
  REJIG_ASSIGN_OR_RETURN(const Outcome cold,
                         Solve(weighted, timeless, {.budget = {.evaluations = evaluations}}));
  return InOrder(problem, situation, cold.plan);
}

}  // namespace

const char* NameOf(Policy policy) {
  constexpr std::array kNames = {"fixed sequence", "first ready", "impact factor", "Rejig"};
  return kNames[static_cast<int>(policy)];
}

Planner PlannerFor(Policy policy, const Scenario& scenario) {
  Planner planner;
  if (policy == Policy::kRejig) {
    // The printed sequence stands in for the long search that a new order gets.
    planner.repair = [&](const Problem& problem, const Situation& situation,
                         const Population& warm) {
      return Repair(problem, situation, warm.empty() ? scenario.printed.population : warm);
    };
    return planner;
  }
  planner.solve = [](const auto&...) { return absl::UnimplementedError("the first plan stands"); };
  planner.keeps_plans = policy == Policy::kImpactFactor;
  if (policy != Policy::kImpactFactor) {
    planner.repair = [&scenario, policy](const Problem&, const Situation& situation,
                                         const Population&) {
      return FollowPrint(scenario, situation, policy == Policy::kFirstReady);
    };
    return planner;
  }
  v1::Product product = scenario.problem->product();
  *product.mutable_objective() = ObjectiveOf(product);
  product.mutable_objective()->set_weighted_only(true);
  planner.repair = [weighted = *Problem::Compile(product), &scenario](
                       const Problem& problem, const Situation& situation, const Population&) {
    return SolveCold(*weighted, problem, situation, scenario.evaluations);
  };
  return planner;
}

}  // namespace rejig::simulation
