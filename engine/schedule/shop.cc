#include "engine/schedule/shop.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "absl/container/flat_hash_map.h"

namespace rejig::schedule {
namespace {

// Running steps may have begun, and stopped, before now.
Millis EarliestFact(const FloorState& state) {
  Millis earliest = state.now;
  for (const FloorState::Unit& unit : state.units) {
    for (const RunningStep& step : unit.state->running) earliest = std::min(earliest, step.since);
  }
  return earliest;
}

bool BasePartBinds(const UnitState& unit) {
  const auto is_base = [&](const StartedStep& started) {
    return started.step.part == unit.problem->base_part();
  };
  return (unit.done.empty() && unit.running.empty()) || std::ranges::any_of(unit.running, is_base);
}

void Close(Unit& unit, Millis until, v1::WaitReason reason) {
  if (until <= unit.opens) return;
  unit.opens = until;
  unit.closed_for = reason;
}

}  // namespace

Shop::Shop(FloorState state) : state_(std::move(state)), attendance_(EarliestFact(state_)) {
  for (const auto& [id, facts] : state_.resources) {
    const int resource = AddResource(id);
    for (const std::string& name : facts.declared.skills()) {
      const int skill = skills_.Add(name);
      holders_by_skill_.resize(skills_.size());
      std::vector<int>& holders = holders_by_skill_[skill];
      if (holders.empty() || holders.back() != resource) holders.push_back(resource);
    }
  }
  // A resource that is named like a skill can meet it too.
  for (int skill = 0; skill < skills_.size(); ++skill) {
    const int namesake = names_->Find(skills_[skill]);
    if (namesake != kNone && std::ranges::count(holders_by_skill_[skill], namesake) == 0) {
      holders_by_skill_[skill].push_back(namesake);
    }
  }
  absl::flat_hash_map<std::pair<const Problem*, bool>, const Routing*> routings;
  for (const FloorState::Unit& source : state_.units) {
    const std::pair key(source.state->problem.get(), BasePartBinds(*source.state));
    const Routing*& routing = routings[key];
    if (routing == nullptr) {
      BindRouting(routings_.emplace_back(ReadRouting(*key.first, key.second)));
      routing = &routings_.back();
    }
    units_.push_back({.state = source.state.get(), .routing = routing});
    AddUnit(source);
  }
  RankHolders();
  LinkUnits();
  AssignTiers();
  last_fact_ = attendance_.last_absence();
  AddPools();
  for (Unit& unit : units_) BookFacts(unit);
  FindDeadlockRisk();
}

void Shop::AddUnit(const FloorState::Unit& source) {
  Unit& unit = units_.back();
  const UnitState& state = *source.state;
  unit.first_task = static_cast<int>(tasks_.size());
  unit.first_holder = std::exchange(holder_count_, holder_count_ + unit.routing->holder_count);
  unit.station = AddResource(state.order.station_id());
  for (const Operation& operation : unit.routing->operations) tasks_.push_back({operation.work});
  Task* tasks = &tasks_[unit.first_task];
  for (const auto& [part, work] : state.lengths) tasks[part].work = work;

  if (source.baseline) {
    int16_t before = kNone;
    const auto follow = [&](Step step) {
      tasks[step.part].old_predecessor = std::exchange(before, step.part);
    };
    std::ranges::for_each(source.baseline->started, follow);
    std::ranges::for_each(source.baseline->bookings, follow, &Booking::step);
  }
  for (const StartedStep& done : state.done) {
    const Millis end =
        done.facts.has_finish_time() ? RoundedDown(done.facts.finish_time()) : now() - kCentury;
    tasks[done.step.part] = {.end = std::min(end, now()), .started = true};
  }
  for (const RunningStep& running : state.running) {
    tasks[running.step.part].started = true;
    for (const std::string& id : running.claims) AddResource(id);
  }
  for (const auto& [part, work] : state.paused) {
    tasks[part].work = work;
    tasks[part].paused = true;
  }
  for (const int part : state.held) tasks[part].held = true;
  for (int part = 0; part < unit.problem().size(); ++part) {
    if (!tasks[part].started) unit.left.push_back(part);
  }
  steps_left_ += static_cast<int>(unit.left.size());

  unit.opens = unit.busy_until = unit.cured = now();
  if (state.order.state() != v1::ORDER_STATE_OPEN) Close(unit, kNever, v1::WAIT_REASON_HELD);
  if (state.order.has_release_time()) {
    Close(unit, RoundedUp(state.order.release_time()), v1::WAIT_REASON_RELEASE);
  }
  if (state.order.has_due_time()) unit.due = RoundedDown(state.order.due_time());
  if (state.pinned != kNone) {
    const PartFacts& facts = unit.problem().facts(state.pinned);
    for (const int tool : facts.tools) {
      for (const int station : facts.stations) {
        if (!IsDown(unit, MakeStep(state.pinned, 0, tool, station))) unit.pinned = state.pinned;
      }
    }
  }
}

void Shop::LinkUnits() {
  absl::flat_hash_map<absl::string_view, int> by_id;
  for (int i = 0; i < std::ssize(units_); ++i) by_id[units_[i].state->order.id()] = i;
  for (int i = 0; i < std::ssize(units_); ++i) {
    Unit& unit = units_[i];
    for (const std::string& id : unit.state->order.after_order_ids()) {
      const auto& finished = unit.state->finished_sub_assemblies;
      if (const auto time = finished.find(id); time != finished.end()) {
        Close(unit, time->second, v1::WAIT_REASON_SUB_ASSEMBLY);
      } else if (const auto other = by_id.find(id); other != by_id.end()) {
        unit.sub_assemblies.push_back(other->second);
        units_[other->second].parents.push_back(i);
      } else {
        Close(unit, kNever, v1::WAIT_REASON_SUB_ASSEMBLY);
      }
    }
  }
}

void Shop::AssignTiers() {
  std::vector<int> priorities;
  std::vector<int> raised;
  for (const Unit& unit : units_) {
    raised.push_back(static_cast<int>(priorities.size()));
    priorities.push_back(unit.state->order.priority());
  }
  while (!raised.empty()) {
    const int parent = raised.back();
    raised.pop_back();
    if (units_[parent].state->order.state() != v1::ORDER_STATE_OPEN) continue;
    for (const int child : units_[parent].sub_assemblies) {
      if (priorities[child] >= priorities[parent]) continue;
      priorities[child] = priorities[parent];
      raised.push_back(child);
    }
  }
  const absl::btree_set<int, std::greater<>> distinct(priorities.begin(), priorities.end());
  const std::vector<int> tiers(distinct.begin(), distinct.end());
  tier_count_ = static_cast<int>(tiers.size());
  for (int i = 0; i < std::ssize(units_); ++i) {
    units_[i].tier = static_cast<int>(
        std::ranges::lower_bound(tiers, priorities[i], std::greater<>()) - tiers.begin());
  }
}

int Shop::AddPool(const std::string& name, int64_t capacity) {
  pools_.emplace_back(capacity);
  pool_sizes_.push_back(capacity);
  pool_names_.push_back(name);
  return static_cast<int>(pools_.size()) - 1;
}

void Shop::AddPools() {
  const int count = names_->size();
  capacities_.resize(count);
  rivals_.resize(count);
  for (int i = 0; i < std::ssize(units_); ++i) {
    const Unit& unit = units_[i];
    const std::vector<int>& named = unit.routing->stations;
    for (const int station : named.empty() ? std::vector{unit.station} : named) {
      const auto& rooms = unit.state->station_rooms;
      const auto room = rooms.find((*names_)[station]);
      capacities_[station] = std::max({capacities_[station], unit.routing->max_parallel_steps,
                                       room != rooms.end() ? room->second : 0});
      rivals_[station].push_back(i);
    }
  }
  for (int resource = 0; resource < count; ++resource) {
    const int declared = facts_[resource] != nullptr ? facts_[resource]->declared.capacity() : 0;
    int& capacity = capacities_[resource];
    if (declared > 0) capacity = declared;
    // A resource that can never run short counts as not contended, so its use is not tracked.
    if (capacity > 1 && capacity >= std::ssize(tasks_)) capacity = 0;
    AddPool((*names_)[resource], capacity);
    if (rivals_[resource].size() == 1) rivals_[resource].clear();
    std::ranges::stable_sort(rivals_[resource], {}, [&](int unit) { return units_[unit].tier; });
  }
  stocks_.resize(count, kNone);
  for (int resource = 0; resource < count; ++resource) {
    const ResourceFacts* facts = facts_[resource];
    if (facts == nullptr || !facts->declared.has_stock()) continue;
    stocks_[resource] = AddPool((*names_)[resource], Millionths(facts->declared.stock()));
    for (const Delivery& delivery : facts->deliveries) {
      pools_.back().Take({delivery.time, kNever}, -Millionths(delivery.quantity));
      has_deliveries_ = true;
      last_fact_ = std::max(last_fact_, delivery.time);
    }
  }
  first_unit_pool_ = static_cast<int>(pools_.size());
  for (Unit& unit : units_) {
    const Routing& routing = *unit.routing;
    unit.first_zone = static_cast<int>(pools_.size());
    for (const std::string& zone : routing.zones) {
      AddPool(zone, unit.problem().product().zones().at(zone));
    }
    const int room = routing.stations.empty() ? capacities_[unit.station] : 0;
    const int most = routing.max_parallel_steps;
    if (most > 1 && most < unit.problem().size() && (room == 0 || room > most)) {
      unit.parallel_pool = AddPool("", most);
    }
  }
}

Millis Shop::ExpectedEnd(const RunningStep& step, Attendance& attendance,
                         std::vector<Span>* stops) const {
  std::vector<int> resources;
  resources.reserve(step.claims.size());
  for (const std::string& id : step.claims) resources.push_back(names_->Find(id));
  // A step that has overrun is given extra time in ever larger pieces, so that a forgotten step
  // causes ever fewer replans.
  Millis extra = 0;
  while (attendance.Finish(resources, step.since, step.work + extra, true) < now()) {
    extra += std::max(kMinute, extra / 4);
  }
  return attendance.Finish(resources, step.since, step.work + extra, true, stops);
}

void Shop::BookFacts(Unit& unit) {
  const Routing& routing = *unit.routing;
  Task* tasks = &tasks_[unit.first_task];
  for (const RunningStep& running : unit.state->running) {
    const Millis end = tasks[running.step.part].end = ExpectedEnd(running, attendance_);
    unit.busy_until = std::max(unit.busy_until, end);
    if (end < kNever) last_fact_ = std::max(last_fact_, end);
    for (const int other : ObstructorsOf(unit.problem(), running.step)) {
      tasks[other].not_before = std::max(tasks[other].not_before, end);
    }
  }
  for (int part = 0; part < unit.problem().size(); ++part) {
    if (!tasks[part].started) continue;
    unit.cured = std::clamp(tasks[part].end + routing.operations[part].cure, unit.cured, kNever);
  }

  std::vector<int> held;
  unit.first_hold = static_cast<int>(open_holds_.size());
  const bool gave_up = unit.state->order.state() == v1::ORDER_STATE_CANCELLED;
  for (const HoldSpan& hold : routing.holds) {
    const bool taken = !gave_up && (tasks[hold.from].started || tasks[hold.from].paused);
    open_holds_.push_back(static_cast<char>(taken && !tasks[hold.until].started));
    const auto ends_it = [&](const RunningStep& step) { return step.step.part == hold.until; };
    if (!open_holds_.back() && !(taken && std::ranges::any_of(unit.state->running, ends_it))) {
      continue;
    }
    held.push_back(hold.resource);
    pools_[hold.resource].Take({now(), tasks[hold.until].end}, 1);
  }
  for (const RunningStep& running : unit.state->running) {
    const Span span{now(), tasks[running.step.part].end};
    for (const std::string& id : running.claims) {
      const int resource = names_->Find(id);
      if (std::ranges::count(held, resource) == 0) pools_[resource].Take(span, 1);
    }
    for (const Share zone : routing.operations[running.step.part].zones) {
      pools_[unit.first_zone + zone.pool].Take(span, zone.amount);
    }
    if (unit.parallel_pool != kNone) pools_[unit.parallel_pool].Take(span, 1);
  }
}

void Shop::FindDeadlockRisk() {
  HoldRules::Wants wants;
  absl::btree_set<std::pair<const Problem*, int>> seen;
  for (const Unit& unit : units_) {
    if (unit.routing->holds.empty() || !seen.emplace(&unit.problem(), unit.station).second)
      continue;
    deadlock_rules_.try_emplace(&unit.problem(), unit.problem())
        .first->second.AddWants(unit.state->order.station_id(), suppliers(), wants);
  }
  if (!HasCycle(wants)) deadlock_rules_.clear();
}

const HoldRules* Shop::DeadlockRulesOf(const Unit& unit) const {
  if (deadlock_rules_.empty()) return nullptr;
  const auto rules = deadlock_rules_.find(&unit.problem());
  return rules == deadlock_rules_.end() ? nullptr : &rules->second;
}

Suppliers Shop::suppliers() const {
  return {.capacity =
              [this](const std::string& id) {
                const int resource = names_->Find(id);
                return resource == kNone ? 0 : capacities_[resource];
              },
          .holders =
              [this](const std::string& id) {
                const int skill = skills_.Find(id);
                return names_->Of(skill == kNone ? std::vector<int>() : holders_by_skill_[skill]);
              }};
}

bool Shop::IsDown(const Unit& unit, Step step) const {
  return tasks_[unit.first_task + step.part].held || unit.routing->operations[step.part].down ||
         attendance_.IsDown(unit.StationOf(step)) ||
         (step.tool != kNone && attendance_.IsDown(unit.routing->tools[step.tool]));
}

}  // namespace rejig::schedule
