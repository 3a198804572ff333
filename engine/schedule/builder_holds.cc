// The part of Builder that books holds. A hold's end is not known when it is taken, so it is booked
// for as long as its resource is free, and the rest is given back when its last step is placed.

#include <algorithm>
#include <utility>

#include "engine/schedule/builder.h"

namespace rejig::schedule {

void Builder::AddHolds(int position, Offer& offer) const {
  const Unit& unit = UnitAt(position);
  const int part = At(position).step.part;
  Demand& demand = offer.demand;
  for (int i = 0; i < std::ssize(unit.routing->holds); ++i) {
    const HoldSpan& hold = unit.routing->holds[i];
    const HoldProgress& progress = holds_[unit.first_hold + i];
    const bool takes = hold.from == part && !progress.open;
    if (shop_.CapacityOf(hold.resource) == 0 || (!progress.open && !takes)) continue;
    const auto not_before = [&](Millis time) {
      if (time <= offer.earliest) return;
      offer.earliest = time;
      offer.held_back_by = hold.resource;
    };
    demand.own.push_back(hold.resource);
    const auto share = std::ranges::find(demand.takes, hold.resource, &Share::pool);
    const bool uses =
        share != demand.takes.end() ||
        (demand.crew != nullptr && std::ranges::count(demand.crew->holders, hold.resource) > 0);
    if (share != demand.takes.end()) demand.takes.erase(share);
    if (takes) {
      const Millis length = std::max(demand.work, hold_lengths_[unit.first_hold + i]);
      demand.holds.push_back({hold.resource, length});
      if (shop_.DeadlockRulesOf(unit) != nullptr) not_before(hold_clock_);
      continue;
    }
    if (uses) not_before(progress.start);
    if (hold.until == part) not_before(progress.last_end - demand.work);
  }
}

bool Builder::HoldsAnything(const Unit& unit) const {
  const auto first = holds_.begin() + unit.first_hold;
  return std::any_of(first, first + std::ssize(unit.routing->holds),
                     [](const HoldProgress& hold) { return hold.open; });
}

bool Builder::WouldDeadlock(int position) const {
  const Unit& taker = UnitAt(position);
  const int part = At(position).step.part;
  const auto is_new = [&](int hold) {
    return !holds_[taker.first_hold + hold].open &&
           shop_.CapacityOf(taker.routing->holds[hold].resource) > 0;
  };
  if (shop_.DeadlockRulesOf(taker) == nullptr ||
      std::ranges::none_of(taker.routing->operations[part].takes_holds, is_new)) {
    return false;
  }
  const Suppliers suppliers = shop_.suppliers();
  std::vector<Stake> stakes;
  int own_stake = 0;
  for (const Unit& unit : shop_.units()) {
    if (&unit != &taker && !HoldsAnything(unit)) continue;
    std::vector<char> begun;
    std::vector<char> under_way;
    for (int task = unit.first_task; task < unit.first_task + unit.problem().size(); ++task) {
      const Task& fact = shop_.tasks()[task];
      under_way.push_back(static_cast<char>(fact.started || statuses_[task] == Status::kPlaced ||
                                            task == TaskAt(position)));
      begun.push_back(static_cast<char>(under_way.back() || fact.paused));
    }
    if (&unit == &taker) own_stake = static_cast<int>(stakes.size());
    stakes.push_back(shop_.DeadlockRulesOf(unit)->StakeOf(
        begun, under_way, unit.state->order.station_id(), suppliers));
  }
  return std::ranges::count(FindDeadlock(stakes, suppliers), own_stake) > 0;
}

void Builder::UpdateHolds(int position, const Offer& offer) {
  const Unit& unit = UnitAt(position);
  const int part = At(position).step.part;
  const Slot& slot = offer.slot;
  const bool may_deadlock = shop_.DeadlockRulesOf(unit) != nullptr;
  // WouldDeadlock assumes that this step has started, so no later hold may begin before it.
  if (may_deadlock) hold_clock_ = std::max(hold_clock_, slot.start);
  bool frees = may_deadlock;
  for (int i = 0; i < std::ssize(unit.routing->holds); ++i) {
    const HoldSpan& hold = unit.routing->holds[i];
    HoldProgress& progress = holds_[unit.first_hold + i];
    if (std::ranges::count(offer.demand.own, hold.resource) == 0) continue;
    Timeline& pool = diary_.pool(hold.resource);
    if (hold.from == part && !progress.open) {
      progress = {true, slot.start, pool.FirstShortage(slot.start, 1).from};
      pool.Take({progress.start, progress.reserved_until}, 1);
    }
    if (!progress.open) continue;
    if (std::ranges::count(offer.demand.resources, hold.resource) > 0 ||
        std::ranges::count(slot.holders, hold.resource) > 0) {
      progress.last_end = std::max(progress.last_end, slot.end);
    }
    if (hold.until != part) continue;
    progress.open = false;
    frees = true;
    pool.Take({slot.end, progress.reserved_until}, -1);
    if (slot.end <= progress.reserved_until) continue;
    hold_lengths_[unit.first_hold + i] = slot.end - progress.start;
    overstayed_ = true;
  }
  for (int other = 0; frees && other < std::ssize(units_); ++other) {
    if (std::exchange(units_[other].waits_for_hold, false)) Wake(other);
  }
}

// If a unit of lower priority holds what a higher one waits for, its steps are placed until it
// gives that back, ahead of any other work of its own priority.
void Builder::HurryHolders(int tier) {
  const auto is_awaited = [&] {
    for (size_t i = 0; i < units_.size(); ++i) {
      if (units_[i].waits_for_hold && shop_.units()[i].tier <= tier) return true;
    }
    return false;
  };
  for (int index = 0; !holds_.empty() && index < std::ssize(units_); ++index) {
    while (HoldsAnything(shop_.units()[index]) && HasOpenSteps(index) && is_awaited()) {
      TakeTurn(units_[index].positions[units_[index].cursor]);
    }
  }
}

bool Builder::HoldsOverstayed() {
  for (size_t i = 0; i < holds_.size(); ++i) {
    if (!holds_[i].open || holds_[i].reserved_until == kNever) continue;
    hold_lengths_[i] = kNever;
    overstayed_ = true;
  }
  return overstayed_;
}

}  // namespace rejig::schedule
