// The half of Rollout that lets time pass and keeps the books.

#include "engine/schedule/futures/rollout.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "engine/schedule/rating.h"

namespace rejig::futures {

Rollout::Rollout(const FlatShop& flat)
    : flat_(flat),
      attendance_(flat.attendance),
      has_calendars_(attendance_.has_absences()),
      units_(flat.units.size()),
      leaders_(flat.steps.size()),
      from_(flat.steps.size()),
      expected_from_(flat.steps.size()),
      refused_at_(flat.steps.size()),
      crew_refusals_(flat.crews.size()),
      station_marks_(flat.resource_count),
      unit_marks_(flat.units.size()) {
  breakdowns_stop_work_ = std::ranges::any_of(
      flat.pools, [](const FlatPool& pool) { return pool.reliability.stops_work; });
  for (int pool = 0; pool < flat.resource_count; ++pool) {
    if (!attendance_.IsAlwaysThere(pool)) on_shifts_.emplace_back(pool, false);
  }
  Favour({}, 0, 0);
}

void Rollout::Favour(const std::vector<Favourite>& steps, Millis bonus, Millis wait) {
  // About ten weeks and five weeks. A float of that size can still tell seconds apart.
  constexpr float kPriorityMinutes = 1e5;
  constexpr float kPinMinutes = 5e4;
  bonuses_.clear();
  for (const FlatStep& step : flat_.steps) {
    const schedule::Unit& unit = *flat_.units[step.unit].source;
    bonuses_.push_back((step.choice.part == unit.state->pinned ? kPinMinutes : 0) -
                       kPriorityMinutes * static_cast<float>(unit.tier));
  }
  favoured_from_.assign(flat_.steps.size(), kNever);
  favour_ = std::min(kPinMinutes / 2, static_cast<float>(bonus) / schedule::kMinute);
  for (const auto [index, start] : steps) {
    bonuses_[index] += favour_;
    favoured_from_[index] = start - wait;
  }
  favoured_count_ = static_cast<int>(steps.size());
  favoured_wait_ = wait;
}

double Rollout::Play(const Policy& policy, const Future& future, schedule::StepList* list) {
  policy_ = &policy;
  future_ = &future;
  list_ = list;
  if (list != nullptr) *list = {.holders = std::vector<int>(flat_.shop.holder_count(), kNone)};
  Reset();
  // Without this limit, a step whose resources' shifts never meet would be tried for ever.
  constexpr Millis kLongestStandstill = 15 * schedule::kDay;
  const Millis limit = now_ + schedule::kCentury;
  for (Millis last_news = now_; !open_units_.empty() && now_ < limit; Advance()) {
    Dispatch();
    if (!running_.empty() && running_.back().end < kNever) last_news = running_.back().end;
    if (!wake_times_.empty()) last_news = std::max(last_news, wake_times_.back());
    const bool has_events = next_event_ < future.events.size();
    if (!has_events && now_ > last_news + kLongestStandstill) break;
    if (has_events) last_news = std::max(last_news, now_);
  }
  return Conclude();
}

void Rollout::Reset() {
  now_ = flat_.shop.now();
  next_event_ = 0;
  favoured_left_ = favoured_count_;
  shut_ = 0;
  free_.assign(flat_.pools.size(), 0);
  free_holders_.assign(flat_.skills.size(), 0);
  for (const FlatSkill& skill : flat_.skills) shut_ |= skill.all_gates;
  for (int index = 0; index < std::ssize(flat_.pools); ++index) {
    const FlatPool& pool = flat_.pools[index];
    if (index < flat_.first_zone_pool) shut_ |= pool.gate;
    Change(index, pool.size - (pool.outage.from < kNever ? kOutage : 0));
  }
  for (auto& [pool, off] : on_shifts_) off = false;
  ChangeShifts();
  running_.clear();
  taken_.clear();
  wake_times_.clear();
  open_units_.clear();
  for (size_t i = 0; i < flat_.steps.size(); ++i) {
    leaders_[i] = flat_.steps[i].leaders;
    from_[i] = expected_from_[i] = flat_.steps[i].not_before;
  }
  for (const StepUnderWay& step : flat_.under_way) leaders_[step.index] = kNone;
  for (int unit = 0; unit < std::ssize(units_); ++unit) ResetUnit(unit);
  for (int unit = 0; unit < std::ssize(units_); ++unit) {
    if (units_[unit].unstarted == 0) TellParents(unit);
  }
  for (const StepUnderWay& step : flat_.under_way) Resume(step);
}

void Rollout::ResetUnit(int index) {
  const FlatUnit& own = flat_.units[index];
  const schedule::Unit& source = *own.source;
  Unit& unit = units_[index];
  unit.shut = 0;
  unit.opens = source.opens;
  unit.finish = own.cured;
  unit.work_left = own.work;
  unit.latest = source.state->latest;
  unit.room = source.routing->max_parallel_steps;
  unit.unstarted = own.end - own.first;
  unit.unfinished_sub_assemblies = static_cast<int>(source.sub_assemblies.size());
  unit.sequence_cost = 0;
  unit.change_time = 0;
  unit.held_pools.clear();
  unit.queue.clear();
  WakeAt(unit.opens);
  for (size_t i = 0; i < source.routing->holds.size(); ++i) {
    if (flat_.shop.open_holds()[source.first_hold + i] == 0) continue;
    Change(unit.held_pools.emplace_back(source.routing->holds[i].resource), -1);
  }
  if (!source.left.empty()) open_units_.push_back(index);
  for (int i = own.first; i < own.end; ++i) {
    if (leaders_[i] == 0) Enqueue(i);
  }
}

void Rollout::Resume(const StepUnderWay& under_way) {
  const FlatStep& step = flat_.steps[under_way.index];
  Running running{.gates = step.gates,
                  .index = under_way.index,
                  .unit = step.unit,
                  .first_taken = static_cast<int>(taken_.size())};
  used_ = under_way.resources;
  for (const int resource : used_) Take({resource, 1}, running);
  for (const Share share : step.takes) {
    if (share.pool >= flat_.first_zone_pool) Take(share, running);
  }
  const Millis planned_left = std::max<Millis>(0, step.work - under_way.worked);
  // The step has not ended yet, so some work is left however short this future makes it.
  const Millis left =
      std::max(planned_left / 4, future_->lengths[under_way.index] - under_way.worked);
  running.expected_end = under_way.end;
  running.end = std::clamp(under_way.end + left - planned_left, now_, kNever);
  if (!under_way.stopped_by.empty()) {
    Millis back = now_;
    for (const int pool : under_way.stopped_by) {
      const auto event = std::ranges::find(future_->events, pool, &Future::Event::pool);
      back = std::max(back, event != future_->events.end() ? event->time : kNever);
    }
    running.end = back < kNever ? attendance_.Finish(used_, back, left) : kNever;
  }
  Begin(running);
}

void Rollout::Enqueue(int index) {
  const FlatStep& step = flat_.steps[index];
  const UnitPolicy& policy = (*policy_)[step.unit];
  const Queued queued{step.gates, from_[index], expected_from_[index],
                      policy.urgencies[step.choice.part] + policy.lead + bonuses_[index], index};
  std::vector<Queued>& queue = units_[step.unit].queue;
  size_t place = queue.size();
  queue.push_back(queued);
  for (; place > 0 && queue[place - 1].urgency < queued.urgency; --place)
    queue[place] = queue[place - 1];
  queue[place] = queued;
  WakeAt(step.not_before);
}

void Rollout::WakeAt(Millis time) {
  if (time <= now_ || time >= kNever) return;
  const auto place = std::ranges::lower_bound(wake_times_, time, std::greater<>());
  if (place == wake_times_.end() || *place != time) wake_times_.insert(place, time);
}

void Rollout::Change(int index, int64_t amount) {
  const bool was_free = free_[index] > 0;
  free_[index] += amount;
  if (was_free == (free_[index] > 0)) return;
  const FlatPool& pool = flat_.pools[index];
  if (index < flat_.first_zone_pool) shut_ ^= pool.gate;
  for (const int skill : pool.skills) {
    const size_t fewer = was_free ? --free_holders_[skill] : free_holders_[skill]++;
    const std::vector<Gates>& gates = flat_.skills[skill].gates;
    if (fewer < gates.size()) shut_ ^= gates[fewer];
  }
}

void Rollout::Take(Share share, Running& running) {
  Unit& unit = units_[running.unit];
  if (std::ranges::count(unit.held_pools, share.pool) > 0) return;
  Change(share.pool, -share.amount);
  taken_.push_back(share);
  const FlatPool& pool = flat_.pools[share.pool];
  if (share.pool >= flat_.first_zone_pool && free_[share.pool] <= 0) unit.shut |= pool.gate;
  for (const int skill : pool.skills) running.gates |= flat_.skills[skill].all_gates;
}

// used_ must hold the step's resources, and the step must have taken its shares.
void Rollout::Begin(Running running) {
  const FlatStep& step = flat_.steps[running.index];
  Unit& unit = units_[step.unit];
  running.end_taken = static_cast<int>(taken_.size());
  if (breakdowns_stop_work_ && running.end < kNever) {
    // The expected end moves too, so that no other step waits for one that is standing still.
    const Millis end = WithBreakdowns(running.end);
    running.expected_end += end - std::exchange(running.end, end);
  }
  size_t place = running_.size();
  running_.push_back(running);
  for (; place > 0 && running_[place - 1].end < running.end; --place)
    running_[place] = running_[place - 1];
  running_[place] = running;

  --unit.room;
  favoured_left_ -= IsFavourite(running.index) ? 1 : 0;
  leaders_[running.index] = kNone;
  unit.finish = std::clamp(running.end + step.cure, unit.finish, kNever);
  for (const auto [follower, lag] : step.followers) {
    from_[follower] = std::max(from_[follower], running.end + lag);
    expected_from_[follower] = std::max(expected_from_[follower], running.expected_end + lag);
    if (lag > 0) WakeAt(running.end + lag);
    if (--leaders_[follower] == 0) Enqueue(follower);
  }
  if (--unit.unstarted == 0) TellParents(step.unit);
}

void Rollout::TellParents(int unit) {
  for (const int parent : flat_.units[unit].source->parents) {
    --units_[parent].unfinished_sub_assemblies;
    units_[parent].opens = std::max(units_[parent].opens, units_[unit].finish);
    WakeAt(units_[parent].opens);
  }
}

// Puts a step's `end` back by the time that it will stand still, through the coming breakdowns of
// the resources in used_.
Millis Rollout::WithBreakdowns(Millis end) const {
  const std::vector<Future::Event>& events = future_->events;
  absl::InlinedVector<int, 4> down;
  Millis since = now_;
  for (size_t i = next_event_; i < events.size() && (!down.empty() || events[i].time < end); ++i) {
    const Future::Event& event = events[i];
    if (!flat_.pools[event.pool].reliability.stops_work ||
        std::ranges::count(used_, event.pool) == 0)
      continue;
    if (!down.empty()) end += event.time - since;
    since = event.time;
    if (event.kind == Future::Event::Kind::kDown) {
      down.push_back(event.pool);
    } else {
      down.erase(std::remove(down.begin(), down.end(), event.pool), down.end());
    }
  }
  return end;
}

void Rollout::ChangeShifts() {
  next_shift_change_ = kNever;
  for (auto& [pool, off] : on_shifts_) {
    const schedule::Span next =
        std::ranges::min(attendance_.NextOff(pool, now_), attendance_.NextAway(pool, now_), {},
                         &schedule::Span::from);
    if (off != (next.from <= now_)) Change(pool, off ? kOutage : -kOutage);
    off = next.from <= now_;
    next_shift_change_ = std::min(next_shift_change_, off ? next.until : next.from);
  }
}

void Rollout::Advance() {
  using enum Future::Event::Kind;
  const std::vector<Future::Event>& events = future_->events;
  now_ = std::min({next_shift_change_, running_.empty() ? kNever : running_.back().end,
                   wake_times_.empty() ? kNever : wake_times_.back(),
                   next_event_ < events.size() ? events[next_event_].time : kNever});
  if (now_ >= kNever) return;
  if (now_ == next_shift_change_) ChangeShifts();
  for (; !running_.empty() && running_.back().end <= now_; running_.pop_back())
    End(running_.back());
  if (!wake_times_.empty() && wake_times_.back() == now_) wake_times_.pop_back();
  for (; next_event_ < events.size() && events[next_event_].time <= now_; ++next_event_) {
    const Future::Event& event = events[next_event_];
    Change(event.pool, event.kind == kDelivery ? event.amount
                       : event.kind == kUp     ? kOutage
                                               : -kOutage);
  }
}

void Rollout::End(const Running& running) {
  Unit& unit = units_[running.unit];
  ++unit.room;
  unit.shut &= ~running.gates;
  for (int i = running.first_taken; i < running.end_taken; ++i)
    Change(taken_[i].pool, taken_[i].amount);
  if (unit.held_pools.empty()) return;
  const schedule::Routing& routing = *flat_.units[running.unit].source->routing;
  for (const int hold : routing.operations[flat_.steps[running.index].choice.part].ends_holds) {
    const auto held = std::ranges::find(unit.held_pools, routing.holds[hold].resource);
    if (held == unit.held_pools.end()) continue;
    Change(*held, 1);
    unit.held_pools.erase(held);
  }
}

Millis Rollout::RatedFinishOf(int unit) const {
  const Millis finish = units_[unit].finish;
  return (finish < kNever ? finish : flat_.shop.now()) + units_[unit].work_left;
}

double Rollout::Conclude() {
  // A priority's cost is weighted by this, relative to the priority above it.
  constexpr double kTierDiscount = 0.01;
  double total = 0;
  for (int index = 0; index < std::ssize(units_); ++index) {
    const FlatUnit& own = flat_.units[index];
    const schedule::Routing& routing = *own.source->routing;
    const Unit& unit = units_[index];
    // For a serial product, the prices of tool and direction changes already include their time.
    const Millis priced = routing.serial() ? unit.change_time : 0;
    total += std::pow(kTierDiscount, own.source->tier) *
             (routing.problem->prices().Unscaled(unit.sequence_cost) -
              routing.waiting_weight * static_cast<double>(priced) +
              schedule::FinishCost(flat_.shop, *own.source, RatedFinishOf(index)));
    for (int i = own.first; list_ != nullptr && i < own.end; ++i) {
      if (leaders_[i] != kNone) list_->steps.push_back({index, flat_.steps[i].choice});
    }
  }
  return total;
}

}  // namespace rejig::futures
