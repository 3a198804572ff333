#include "server/replan/job.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "engine/model/status_macros.h"
#include "server/floor/floor.h"
#include "server/floor/times.h"
#include "server/replan/moves.h"
#include "server/replan/situation.h"

namespace rejig {
namespace {

void CopyFacts(const StepRecord& record, v1::Step& step) {
  const v1::Step& facts = record.step();
  *step.mutable_assignments() = facts.assignments();
  if (facts.has_start_time()) *step.mutable_start_time() = facts.start_time();
  if (facts.has_finish_time()) *step.mutable_finish_time() = facts.finish_time();
}

// Adds what the engine does not know of.
void MakeLive(const Job& job, v1::Plan& plan) {
  const Problem& problem = *job.product.problem;
  const OrderRecord& order = job.order;
  plan.set_order_id(job.order_id());
  plan.set_station_id(order.order().station_id());
  plan.set_product_revision(job.product.revision);
  plan.set_floor_revision(job.floor_revision);
  *plan.mutable_plan_time() = StampOf(job.now);
  plan.mutable_causes()->Add(job.causes.begin(), job.causes.end());

  auto step = plan.mutable_steps()->begin();
  for (const StepRecord& done : order.done()) CopyFacts(done, *step++);
  for (const StepRecord& running : order.running()) {
    CopyFacts(running, *step);
    *step->mutable_planned_start_time() = running.resume_time();
    *step->mutable_planned_finish_time() = StampOf(ExpectedEnd(problem, running, job.now));
    if (const auto failed = job.failed.find(step->part_id()); failed != job.failed.end()) {
      step->mutable_failed_resource_ids()->Add(failed->second.begin(), failed->second.end());
    }
    ++step;
  }
  for (; step != plan.mutable_steps()->end(); ++step) {
    step->set_pinned(step->part_id() == order.pinned_part_id());
    step->set_paused(FindStep(order.paused(), step->part_id()) != nullptr);
  }
  if (!job.baseline) return;
  plan.set_previous_revision(job.baseline->revision());
  ListMoves(problem, *job.baseline, plan);
}

// Whether the change opens no new choices, as long as the old order of steps still works as well.
bool IsRoutine(const v1::Cause& cause) {
  switch (cause.kind()) {
    case v1::CAUSE_KIND_ORDER_CHANGED:
    case v1::CAUSE_KIND_STEP_STARTED:
    case v1::CAUSE_KIND_STEP_COMPLETED:
    case v1::CAUSE_KIND_STEP_OVERRAN:
    case v1::CAUSE_KIND_OTHER_ORDER:
    case v1::CAUSE_KIND_TIME_PASSED:
      return true;
    default:
      return false;
  }
}

bool WaitsSoon(const v1::Plan& plan, int first_unstarted) {
  constexpr int kSoon = 3;
  const auto begin = plan.steps().begin();
  return std::any_of(begin + first_unstarted,
                     begin + std::min(first_unstarted + kSoon, plan.steps_size()),
                     [](const v1::Step& step) { return step.waiting_seconds() > 0; });
}

// Work that goes as planned must not reshuffle the screen.
std::optional<v1::Plan> KeepBaseline(const Job& job) {
  if (!job.baseline || !job.baseline->settled() || !std::ranges::all_of(job.causes, IsRoutine)) {
    return std::nullopt;
  }
  std::vector<Fitting> order = job.situation.previous;
  int fixed = 0;
  for (const std::vector<Fitting>* facts : {&job.situation.done, &job.situation.running}) {
    for (const Fitting& fact : *facts) {
      if (order[fixed].part_id != fact.part_id) return std::nullopt;
      order[fixed++] = fact;
    }
  }
  absl::StatusOr<v1::Plan> plan = PlanInOrder(*job.product.problem, job.situation, order);
  constexpr double kDriftSeconds = 60;
  if (!plan.ok() || WaitsSoon(*plan, fixed) ||
      plan->score().waiting_seconds() > job.baseline->score().waiting_seconds() + kDriftSeconds) {
    return std::nullopt;
  }
  return *std::move(plan);
}

bool Outranks(const Problem& problem, const v1::Score& a, const v1::Score& b) {
  if (!problem.product().objective().weighted_only() && a.workable_steps() != b.workable_steps()) {
    return a.workable_steps() > b.workable_steps();
  }
  return a.cost() < b.cost();
}

}  // namespace

std::function<absl::Duration()> StartStopwatch() {
  return [began = std::chrono::steady_clock::now()] {
    return absl::FromChrono(std::chrono::steady_clock::now() - began);
  };
}

const v1::Step* FirstUnstarted(const v1::Plan& plan) {
  for (const v1::Step& step : plan.steps()) {
    if (step.state() != v1::STEP_STATE_DONE && step.state() != v1::STEP_STATE_RUNNING) return &step;
  }
  return nullptr;
}

absl::StatusOr<JobResult> RunRepair(const Job& job, const Planner& planner) {
  const auto stopwatch = StartStopwatch();
  JobResult result;
  if (std::optional<v1::Plan> kept = planner.keeps_plans ? KeepBaseline(job) : std::nullopt) {
    result.plan = *std::move(kept);
    result.plan.set_settled(true);
  } else {
    REJIG_ASSIGN_OR_RETURN(Outcome outcome,
                           planner.repair(*job.product.problem, job.situation, *job.warm));
    result.plan = std::move(outcome.plan);
    result.plan.set_settled(result.plan.proven_optimal() ||
                            job.order.order().state() == v1::ORDER_STATE_CANCELLED);
    result.population = std::make_shared<Population>(std::move(outcome.population));
  }
  MakeLive(job, result.plan);
  result.plan.set_solve_seconds(absl::ToDoubleSeconds(stopwatch()));
  return result;
}

JobResult RunSearch(const Job& job, const Planner& planner) {
  const Problem& problem = *job.product.problem;
  Situation situation = job.situation;
  const v1::Step* shown = FirstUnstarted(*job.repaired);
  const bool keeps_next = shown != nullptr && shown->state() == v1::STEP_STATE_NEXT;
  if (keeps_next)
    situation.next = {shown->part_id(), shown->direction(), shown->tool(), shown->station_id()};

  SolveOptions options{.budget = job.budget, .seed = static_cast<uint64_t>(job.floor_revision)};
  options.budget.stop = job.cancelled.get();
  options.budget.stopwatch = StartStopwatch();
  absl::StatusOr<Outcome> outcome = planner.solve(problem, situation, options, *job.warm);

  JobResult result;
  if (outcome.ok() && Outranks(problem, outcome->plan.score(), job.repaired->score())) {
    result.plan = std::move(outcome->plan);
    MakeLive(job, result.plan);
    result.population = std::make_shared<Population>(std::move(outcome->population));
    // What was proven with the next step held fast says nothing of other plans.
    if (keeps_next) result.plan.clear_proven_optimal();
    if (keeps_next) result.plan.clear_lower_bound();
  } else {
    result.plan = *job.repaired;
  }
  result.plan.set_settled(true);
  result.plan.set_solve_seconds(absl::ToDoubleSeconds(options.budget.stopwatch()));
  return result;
}

}  // namespace rejig
