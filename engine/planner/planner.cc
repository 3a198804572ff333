#include "engine/planner/planner.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/methods/methods.h"
#include "engine/model/checker.h"
#include "engine/model/choices.h"
#include "engine/model/faults.h"
#include "engine/model/instance.h"
#include "engine/model/method_settings.h"
#include "engine/model/peel.h"
#include "engine/model/plan_writer.h"
#include "engine/model/status_macros.h"
#include "engine/search/search.h"

namespace rejig {
namespace {

absl::StatusOr<v1::Plan> CheckedPlan(const Instance& instance, const Sequence& sequence) {
  v1::Plan plan = WritePlan(instance, sequence);
  const absl::Status checked = CheckPlan(instance.problem().product(), instance.situation(), plan);
  if (!checked.ok()) {
    return absl::InternalError(absl::StrCat("the checker refused the plan: ", checked.message()));
  }
  return plan;
}

absl::StatusOr<Outcome> Conclude(const Instance& instance, SearchResult result) {
  const Sequence& best = result.population.front();
  REJIG_ASSIGN_OR_RETURN(v1::Plan plan, CheckedPlan(instance, best));
  plan.set_proven_optimal(result.proven);
  if (result.proven) {
    plan.set_lower_bound(plan.score().cost());
  } else if (result.lower_bound && instance.exact()) {
    // Each wait carries a tie-breaking unit that is no part of the cost.
    const double bound = instance.PlanCost(*result.lower_bound);
    const double rounding = instance.prices().Unscaled(instance.size());
    plan.set_lower_bound(
        std::clamp(std::floor((bound - rounding) * 1e3 + 1e-2) / 1e3, 0.0, plan.score().cost()));
  }
  return Outcome{std::move(plan), std::move(result.population), result.evaluations};
}

absl::StatusOr<SearchResult> SearchBy(const v1::Method& method, const Instance& instance,
                                      const SearchSettings& settings, const Population& warm) {
  if (IsOwnMethod(method)) return Search(instance, settings, warm);
  const methods::RunSettings run{settings.budget, settings.seed, settings.threads,
                                 settings.on_better};
  REJIG_ASSIGN_OR_RETURN(methods::RunResult result,
                         methods::RunMethod(instance, method, run, warm));
  return SearchResult{.population = {std::move(result.best)}, .evaluations = result.evaluations};
}

// Writing and checking the plan have to fit in the time limit too.
absl::Duration TimeToConclude(const Problem& problem) {
  size_t entries = problem.product().changeovers_size() / 4 + problem.product().connections_size();
  for (const PartRules& rules : problem.rules().parts) {
    entries += 50 + rules.after.size() + rules.obstructs.size() / 2;
  }
  return absl::Nanoseconds(40) * static_cast<int64_t>(entries);
}

// Leaves no choice open, so that the checker can say what is wrong with the order itself.
v1::Plan Sketch(const Problem& problem, const std::vector<Fitting>& order) {
  const Vocabulary& names = problem.vocabulary();
  std::vector<char> placed(problem.size());
  v1::Plan plan;
  for (const Fitting& fitting : order) {
    v1::Step& step = *plan.add_steps();
    step.set_part_id(fitting.part_id);
    const int part = problem.FindPart(fitting.part_id);
    if (part == kNone) continue;
    const std::vector<Path>& paths = problem.rules().parts[part].paths;
    const Path& clearest = *std::ranges::min_element(paths, {}, [&](const Path& path) {
      return std::ranges::count_if(path.obstructors, [&](int other) { return placed[other]; });
    });
    const auto choose = [](const std::string& given, const Names& all, int fallback) {
      return given.empty() && fallback != kNone && fallback < all.size() ? all[fallback] : given;
    };
    step.set_direction(choose(fitting.direction, names.directions, clearest.direction));
    step.set_tool(choose(fitting.tool, names.tools, problem.facts(part).tools[0]));
    step.set_station_id(
        choose(fitting.station_id, names.stations, problem.facts(part).stations[0]));
    placed[part] = 1;
  }
  return plan;
}

// The choices that the situation has fixed count where the order leaves them open.
void FillFrom(const Fitting& fixed, Fitting& fitting) {
  if (fixed.part_id != fitting.part_id) return;
  if (fitting.direction.empty()) fitting.direction = fixed.direction;
  if (fitting.tool.empty()) fitting.tool = fixed.tool;
  if (fitting.station_id.empty()) fitting.station_id = fixed.station_id;
}

}  // namespace

absl::StatusOr<Outcome> Repair(const Problem& problem, const Situation& situation,
                               const Population& warm) {
  REJIG_ASSIGN_OR_RETURN(Instance instance, Instance::Create(problem, situation));
  instance.DropIdleDirections();
  REJIG_ASSIGN_OR_RETURN(SearchResult result, RepairQuickly(instance, warm));
  return Conclude(instance, std::move(result));
}

absl::StatusOr<Outcome> Solve(const Problem& problem, const Situation& situation,
                              const SolveOptions& options, const Population& warm) {
  const Budget& budget = options.budget;
  if (!budget.evaluations && !budget.time_limit && budget.stop == nullptr) {
    return absl::InvalidArgumentError("the budget sets no limit");
  }
  if (budget.time_limit && !budget.stopwatch) {
    return absl::InvalidArgumentError("a time limit needs a stopwatch");
  }
  const v1::Method& method = options.method ? *options.method : problem.product().method();
  REJIG_RETURN_IF_ERROR(FaultsToStatus(FindMethodFaults(method)));
  REJIG_ASSIGN_OR_RETURN(Instance instance, Instance::Create(problem, situation));
  instance.DropIdleDirections();
  SearchSettings settings{.budget = budget, .seed = options.seed, .threads = options.threads};
  if (budget.time_limit) *settings.budget.time_limit -= TimeToConclude(problem);
  if (options.on_progress) {
    settings.on_better = [&](const Sequence& sequence, Cost cost, int64_t evaluations) {
      options.on_progress({instance.WorkableSteps(sequence), instance.PlanCost(cost), evaluations});
    };
  }
  REJIG_ASSIGN_OR_RETURN(SearchResult result, SearchBy(method, instance, settings, warm));
  REJIG_ASSIGN_OR_RETURN(Outcome outcome, Conclude(instance, std::move(result)));
  if (budget.stopwatch) outcome.plan.set_solve_seconds(absl::ToDoubleSeconds(budget.stopwatch()));
  return outcome;
}

absl::StatusOr<v1::Plan> PlanInOrder(const Problem& problem, const Situation& situation,
                                     const std::vector<Fitting>& order) {
  Situation filled = situation;
  std::vector<Fitting> fittings = order;
  size_t fixed = 0;
  for (std::vector<Fitting>* facts : {&filled.done, &filled.running}) {
    for (Fitting& fact : *facts) {
      if (fixed == fittings.size()) break;
      FillFrom(fact, fittings[fixed]);
      FillFrom(fittings[fixed++], fact);
    }
  }
  if (filled.next && fixed < fittings.size()) FillFrom(*filled.next, fittings[fixed]);
  REJIG_RETURN_IF_ERROR(
      FaultsToStatus(JudgePlan(problem.product(), filled, Sketch(problem, fittings)).faults));

  REJIG_ASSIGN_OR_RETURN(const Instance instance, Instance::Create(problem, filled));
  Sequence wishes;
  for (size_t i = fixed; i < fittings.size(); ++i) {
    REJIG_ASSIGN_OR_RETURN(wishes.emplace_back(), ReadFitting(problem, fittings[i]));
  }
  return CheckedPlan(instance, ChooseSteps(instance, PartsOf(wishes), wishes));
}

std::vector<Fitting> FittingsOf(const v1::Plan& plan) {
  std::vector<Fitting> fittings;
  fittings.reserve(plan.steps_size());
  for (const v1::Step& step : plan.steps()) {
    fittings.push_back({step.part_id(), step.direction(), step.tool(), step.station_id()});
  }
  return fittings;
}

}  // namespace rejig
