#include "engine/planner/planner.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "engine/base/status_macros.h"
#include "engine/checker/checker.h"
#include "engine/disassembly/peel.h"
#include "engine/instance/choices.h"
#include "engine/instance/instance.h"
#include "engine/instance/plan_writer.h"
#include "engine/planner/lone_unit.h"
#include "engine/planner/sequencer.h"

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

absl::StatusOr<Outcome> Conclude(const Instance& instance, Sequenced found) {
  REJIG_ASSIGN_OR_RETURN(v1::Plan plan, CheckedPlan(instance, found.population.front()));
  found.proof.AddTo(plan);
  return Outcome{std::move(plan), std::move(found.population), found.evaluations};
}

// A plan with every open choice filled in, so that the checker can say what is wrong with the
// sequence itself.
v1::Plan Sketch(const Problem& problem, const std::vector<Fitting>& sequence) {
  const Vocabulary& names = problem.vocabulary();
  std::vector<char> placed(problem.size());
  v1::Plan plan;
  for (const Fitting& fitting : sequence) {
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

// Where `fitting` leaves a choice open, copies it from `fixed`, if both are for the same part.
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
  REJIG_ASSIGN_OR_RETURN(Sequenced found, RepairSequence(instance, warm));
  if (problem.needs_schedule()) return ScheduleAlone(instance, std::move(found), nullptr);
  return Conclude(instance, std::move(found));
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
  REJIG_ASSIGN_OR_RETURN(Instance instance, Instance::Create(problem, situation));
  SolveOptions for_sequence = options;
  if (problem.needs_schedule()) for_sequence.budget = ShareOf(budget, SequencingShare(problem));
  REJIG_ASSIGN_OR_RETURN(Sequenced found, SearchSequence(instance, for_sequence, warm));
  REJIG_ASSIGN_OR_RETURN(Outcome outcome, problem.needs_schedule()
                                              ? ScheduleAlone(instance, std::move(found), &options)
                                              : Conclude(instance, std::move(found)));
  if (budget.stopwatch) outcome.plan.set_solve_seconds(absl::ToDoubleSeconds(budget.stopwatch()));
  return outcome;
}

absl::StatusOr<v1::Plan> PlanInOrder(const Problem& problem, const Situation& situation,
                                     const std::vector<Fitting>& sequence) {
  Situation filled = situation;
  std::vector<Fitting> fittings = sequence;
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
  const Sequence chosen = ChooseSteps(instance, PartsOf(wishes), wishes);
  return problem.needs_schedule() ? ScheduleInOrder(instance, chosen)
                                  : CheckedPlan(instance, chosen);
}

std::vector<Fitting> FittingsOf(const v1::Plan& plan) {
  std::vector<Fitting> fittings;
  fittings.reserve(plan.steps_size());
  for (const v1::Step& step : plan.steps()) fittings.push_back(FittingOf(step));
  return fittings;
}

}  // namespace rejig
