#include "server/replan/situation.h"

#include <algorithm>
#include <utility>

#include "server/floor/claims.h"
#include "server/floor/presence.h"
#include "server/floor/times.h"

namespace rejig {
namespace {

Fitting FittingOf(const StepRecord& record) {
  const v1::Step& step = record.step();
  return {step.part_id(), step.direction(), step.tool(), step.station_id()};
}

absl::Duration WorkLeft(const Problem& problem, const StepRecord& step) {
  const v1::Part& part = problem.product().parts(problem.FindPart(step.step().part_id()));
  return absl::Seconds(std::max(0.0, part.duration_seconds() - step.worked_seconds()));
}

// Far enough for one shift a day, five days a week.
absl::Time HorizonOf(const Problem& problem, absl::Time now) {
  double work = 0;
  for (const v1::Part& part : problem.product().parts()) work += part.duration_seconds();
  return now + std::min(absl::Hours(24 * 120), absl::Hours(24 * 7) + 5 * absl::Seconds(work));
}

// Appends the spans in which the uses fill the capacity.
void AddFullSpans(const std::vector<Use>& uses, int capacity, bool firm,
                  std::vector<Absence>& absences) {
  std::vector<std::pair<absl::Time, int>> edges;
  for (const Use& use : uses) {
    edges.emplace_back(use.from, 1);
    edges.emplace_back(use.until, -1);
  }
  std::ranges::sort(edges);
  int users = 0;
  for (const auto& [time, step] : edges) {
    users += step;
    if (step > 0 && users == capacity) absences.push_back({time, time, firm});
    if (step < 0 && users == capacity - 1) absences.back().until = time;
  }
}

void AddContention(const Floor& floor, const OrderRecord& order, const v1::Resource& resource,
                   const std::vector<Reservation>& reservations, absl::Time now,
                   ResourceState& state) {
  std::vector<Use> uses;
  for (const v1::StepRef& claim : floor.ClaimsOn(resource.id())) {
    if (claim.order_id() == order.order().id()) continue;
    const OrderRecord& other = floor.orders().at(claim.order_id());
    const StepRecord& step = *FindStep(other.running(), claim.part_id());
    uses.push_back({now, ExpectedEnd(*floor.ProductOf(other).problem, step, now)});
  }
  for (const bool firm : {true, false}) {
    for (const Reservation& reservation : reservations) {
      const auto planned = reservation.usage->find(resource.id());
      if (reservation.firm != firm || planned == reservation.usage->end()) continue;
      // Among equals, work that could have been started and has not must keep nobody waiting.
      std::ranges::copy_if(planned->second, std::back_inserter(uses),
                           [&](const Use& use) { return firm || use.from > now; });
    }
    AddFullSpans(uses, resource.capacity(), firm, state.absences);
  }
}

}  // namespace

bool HasCapacity(const Floor& floor, const std::string& resource_id) {
  const ResourceRecord* record = floor.FindResource(resource_id);
  return record != nullptr && record->resource().capacity() > 0;
}

absl::Time PlannedEnd(const Problem& problem, const StepRecord& step) {
  return TimeOf(step.resume_time()) + WorkLeft(problem, step);
}

absl::Time ExpectedEnd(const Problem& problem, const StepRecord& step, absl::Time now) {
  const absl::Time planned = PlannedEnd(problem, step);
  return planned > now ? planned : now + std::max(absl::Minutes(1), (now - planned) / 4);
}

Usage UsageOf(const Floor& floor, const OrderRecord& order, const v1::Plan& plan) {
  Usage usage;
  const auto contended = [](const auto& entry) { return entry.second.resource().capacity() > 0; };
  if (std::none_of(floor.resources().begin(), floor.resources().end(), contended)) return usage;
  for (const v1::Step& step : plan.steps()) {
    const Use use{TimeOf(step.planned_start_time()), TimeOf(step.planned_finish_time())};
    if (step.state() == v1::STEP_STATE_RUNNING || use.until <= use.from) continue;
    for (const std::string& id : ResourcesOf(floor, order, step)) {
      if (HasCapacity(floor, id)) usage[id].push_back(use);
    }
  }
  return usage;
}

Situation SituationOf(const Floor& floor, const OrderRecord& order,
                      const std::vector<Reservation>& reservations, absl::Time now) {
  const Problem& problem = *floor.ProductOf(order).problem;
  Situation situation{.start = now,
                      .held = {order.held_part_ids().begin(), order.held_part_ids().end()},
                      .station_id = order.order().station_id()};
  for (const StepRecord& step : order.done()) situation.done.push_back(FittingOf(step));
  for (const StepRecord& step : order.running()) {
    situation.running.push_back(FittingOf(step));
    situation.start = std::max(situation.start, ExpectedEnd(problem, step, now));
  }
  for (const StepRecord& step : order.paused()) {
    situation.remaining[step.step().part_id()] = WorkLeft(problem, step);
  }
  if (!order.pinned_part_id().empty()) situation.next = {.part_id = order.pinned_part_id()};

  const absl::Time horizon = HorizonOf(problem, now);
  for (const auto& [id, record] : floor.resources()) {
    const v1::Resource& resource = record.resource();
    // A stray report on the name of a skill must not conjure up one more holder.
    const bool is_skill = !record.declared() && !floor.HoldersOf(id).empty();
    if (is_skill || !floor.CouldUse(order, id, resource.skills())) continue;
    ResourceState& state = situation.resources[id] = StateOf(record, now, horizon);
    if (resource.capacity() > 0) AddContention(floor, order, resource, reservations, now, state);
  }
  return situation;
}

}  // namespace rejig
