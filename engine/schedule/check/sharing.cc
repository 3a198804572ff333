#include "engine/schedule/check/sharing.h"

#include <algorithm>
#include <tuple>

#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "engine/schedule/check/clock.h"
#include "engine/schedule/check/usage.h"

namespace rejig::schedule {
namespace {

using absl::StrCat;
using check::MillisAt;

std::string Moment(Millis time) {
  return absl::FormatTime("%Y-%m-%dT%H:%M:%E*SZ", absl::FromUnixMillis(time), absl::UTCTimeZone());
}

}  // namespace

SharingChecker::SharingChecker(const FloorState& floor) : floor_(floor) {
  for (const FloorState::Unit& unit : floor.units) NoteStations(*unit.state);
}

void SharingChecker::Add(int unit, const v1::Plan& plan) {
  const UnitState& state = *floor_.units[unit].state;
  const auto first = std::ranges::find_if_not(plan.steps(), check::IsStarted);
  work_left_[state.order.id()] = {
      first != plan.steps().end() ? check::SpanOf(*first).from : kNever,
      plan.has_planned_finish_time() ? MillisAt(plan.planned_finish_time()) : kNever};
  AddUses(state, plan);
}

absl::Status SharingChecker::Check() && {
  for (const auto& [id, uses] : uses_) {
    const auto facts = floor_.resources.find(id);
    const int declared = facts == floor_.resources.end() ? 0 : facts->second.declared.capacity();
    const int room = declared > 0 ? declared : station_rooms_[id];
    if (room > 0) CheckRoom(Quoted(id), room, uses);
  }
  for (auto& [id, takings] : takings_) CheckStock(id, takings);
  for (const FloorState::Unit& unit : floor_.units) {
    const auto left = work_left_.find(unit.state->order.id());
    if (left != work_left_.end()) CheckSubAssemblies(*unit.state, left->second.from);
  }
  return FaultsToStatus(faults_);
}

void SharingChecker::NoteStations(const UnitState& unit) {
  const auto note = [&](const std::string& id) {
    int& room = station_rooms_[id];
    room = std::max({room, 1, unit.problem->product().max_parallel_steps()});
    if (unit.station_rooms.contains(id)) room = std::max(room, unit.station_rooms.at(id));
  };
  const Names& named = unit.problem->vocabulary().stations;
  for (int i = 0; i < named.size(); ++i) note(named[i]);
  if (named.size() == 0) note(unit.order.station_id());
}

auto SharingChecker::HoldsOf(const UnitState& unit, const v1::Plan& plan)
    -> std::multimap<absl::string_view, Use> {
  std::multimap<absl::string_view, Use> holds;
  if (unit.order.state() == v1::ORDER_STATE_CANCELLED) return holds;
  for (const v1::Hold& hold : unit.problem->product().holds()) {
    const v1::Step& from = *std::ranges::find(plan.steps(), hold.from(), &v1::Step::part_id);
    const v1::Step& until = *std::ranges::find(plan.steps(), hold.until(), &v1::Step::part_id);
    const bool is_fact = check::IsStarted(from) || from.paused();
    if (until.state() == v1::STEP_STATE_DONE || (!is_fact && check::IsStarted(until))) continue;
    holds.emplace(hold.resource_id(),
                  Use{{is_fact ? -kNever : check::SpanOf(from).from, check::SpanOf(until).until},
                      1,
                      is_fact});
  }
  return holds;
}

void SharingChecker::AddUses(const UnitState& unit, const v1::Plan& plan) {
  const v1::Product& product = unit.problem->product();
  const auto holds = HoldsOf(unit, plan);
  for (const auto& [id, use] : holds) uses_[id].push_back(use);
  std::vector<Use> steps;
  steps.reserve(plan.steps_size());
  std::map<std::string, std::vector<Use>> zones;
  for (const v1::Step& step : plan.steps()) {
    if (!step.has_planned_start_time()) continue;
    const v1::Part& part = product.parts(unit.problem->FindPart(step.part_id()));
    const Use use{check::SpanOf(step), 1, step.state() == v1::STEP_STATE_RUNNING};
    steps.push_back(use);
    for (const auto& [zone, amount] : part.zones()) {
      zones[zone].push_back({use.span, amount, use.is_fact});
    }
    for (const absl::string_view id : check::ResourcesOf(unit, part, step)) {
      const auto [first, end] = holds.equal_range(id);
      const bool is_held = std::any_of(first, end, [&](const auto& hold) {
        return hold.second.span.from <= use.span.from &&
               (use.is_fact || use.span.until <= hold.second.span.until);
      });
      if (!is_held) uses_[id].push_back(use);
    }
    if (use.is_fact || step.paused()) continue;
    for (const auto& [id, quantity] : part.consumes()) {
      takings_[id].emplace_back(use.span.from, quantity);
    }
  }
  const std::string of_order = " of order " + Quoted(unit.order.id());
  CheckRoom("the unit" + of_order, std::max(1, product.max_parallel_steps()), steps);
  for (const auto& [zone, uses] : zones) {
    CheckRoom(StrCat("zone ", Quoted(zone), of_order), product.zones().at(zone), uses);
  }
}

void SharingChecker::CheckRoom(const std::string& name, int64_t room,
                               const std::vector<Use>& uses) {
  // The moment, the change in use, and the change in planned use.
  std::vector<std::tuple<Millis, int64_t, int64_t>> edges;
  edges.reserve(2 * uses.size());
  for (const Use& use : uses) {
    const Millis from = use.is_fact ? floor_.now : use.span.from;
    if (use.span.until <= from) continue;
    edges.emplace_back(from, use.amount, use.is_fact ? 0 : use.amount);
    edges.emplace_back(use.span.until, -use.amount, use.is_fact ? 0 : -use.amount);
  }
  std::ranges::sort(edges);
  int64_t load = 0;
  int64_t planned = 0;
  for (const auto& [time, more, more_planned] : edges) {
    load += more;
    planned += more_planned;
    if (more <= 0 || load <= room || planned == 0) continue;
    faults_.push_back(
        MakeFault(name, StrCat("it is past its capacity of ", room, " at ", Moment(time))));
    return;
  }
}

void SharingChecker::CheckStock(absl::string_view id, std::vector<Taking>& takings) {
  const auto facts = floor_.resources.find(id);
  if (facts == floor_.resources.end() || !facts->second.declared.has_stock()) return;
  for (const Delivery& delivery : facts->second.deliveries) {
    takings.emplace_back(delivery.time, -delivery.quantity);
  }
  std::ranges::sort(takings);
  int64_t millionths = std::llround(facts->second.declared.stock() * 1e6);
  for (const auto& [time, quantity] : takings) {
    millionths -= std::llround(quantity * 1e6);
    if (millionths >= 0) continue;
    faults_.push_back(MakeFault(Quoted(id), "its stock runs out at " + Moment(time)));
    return;
  }
}

void SharingChecker::CheckSubAssemblies(const UnitState& unit, Millis start) {
  for (const std::string& id : unit.order.after_order_ids()) {
    Millis finish = kNever;
    const auto is_it = [&](const FloorState::Unit& other) { return other.state->order.id() == id; };
    if (unit.finished_sub_assemblies.contains(id)) {
      finish = unit.finished_sub_assemblies.at(id);
    } else if (work_left_.contains(id)) {
      finish = work_left_.at(id).until;
    } else if (std::ranges::any_of(floor_.units, is_it)) {
      continue;
    }
    if (start >= finish) continue;
    faults_.push_back(MakeFault("order " + Quoted(unit.order.id()),
                                StrCat("it starts before ", Quoted(id), " is finished")));
  }
}

}  // namespace rejig::schedule
