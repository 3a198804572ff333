#include "engine/schedule/builder.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace rejig::schedule {

Builder::Builder(const Shop& shop)
    : shop_(shop),
      diary_(shop),
      bookings_(shop.tasks().size()),
      ends_(shop.tasks().size()),
      not_before_(shop.tasks().size()),
      holders_(shop.holder_count(), kNone),
      units_(shop.units().size()),
      holds_(shop.open_holds().size()) {}

void Builder::Build(const StepList& list, const BuildOptions& options) {
  list_ = &list;
  options_ = options;
  turns_.resize(list.steps.size());
  std::iota(turns_.begin(), turns_.end(), 0);
  if (shop_.tier_count() > 1 && !options.keep_times) {
    std::ranges::stable_sort(turns_, {}, [&](int position) { return UnitAt(position).tier; });
  }
  for (UnitProgress& unit : units_) unit.positions.clear();
  for (const int position : turns_) units_[At(position).unit].positions.push_back(position);

  // A hold is taken before its length is known. If it outgrows its gap, it asks for a longer one
  // next time, and in the end for one with no end.
  constexpr int kGuesses = 3;
  hold_lengths_.assign(holds_.size(), 1);
  for (int pass = 1;; ++pass) {
    Reset();
    PlaceAll();
    if (!HoldsOverstayed()) break;
    if (pass == kGuesses) std::ranges::fill(hold_lengths_, kNever);
  }
  Conclude();
}

void Builder::Reset() {
  diary_.Clear();
  for (size_t task = 0; task < ends_.size(); ++task) {
    ends_[task] = shop_.tasks()[task].end;
    not_before_[task] = shop_.tasks()[task].not_before;
  }
  statuses_.assign(ends_.size(), Status::kOpen);
  blocked_.assign(ends_.size(), 0);
  placed_.clear();
  for (size_t i = 0; i < holds_.size(); ++i) holds_[i] = {shop_.open_holds()[i] != 0, shop_.now()};
  overstayed_ = false;
  hold_clock_ = shop_.now();
  for (size_t i = 0; i < units_.size(); ++i) {
    const Unit& unit = shop_.units()[i];
    UnitProgress& progress = units_[i];
    progress.clock = unit.routing->serial() ? unit.busy_until : shop_.now();
    progress.opens = unit.opens;
    progress.closed_for = unit.closed_for;
    progress.finish = unit.cured;
    progress.latest = unit.state->latest;
    progress.unplaced = static_cast<int>(unit.left.size());
    progress.unfinished_sub_assemblies = static_cast<int>(unit.sub_assemblies.size());
    progress.put_off.clear();
    progress.parts.clear();
    progress.cursor = 0;
    progress.waiting_pin = kNone;
    progress.waits_for_hold = false;
  }
  for (int unit = 0; unit < std::ssize(units_); ++unit) {
    if (units_[unit].unplaced == 0) TellParents(unit);
  }
}

void Builder::PlaceAll() {
  int tier = 0;
  for (const int position : turns_) {
    if (UnitAt(position).tier > tier && !options_.keep_times) {
      HurryHolders(std::exchange(tier, UnitAt(position).tier));
    }
    TakeTurn(position);
  }
}

void Builder::TakeTurn(int position) {
  const int unit = At(position).unit;
  if (options_.look_ahead > 1 && HasOpenSteps(unit)) {
    position = Soonest(unit, options_.look_ahead, kNever, kNone);
    if (position == kNone) position = units_[unit].positions[units_[unit].cursor];
  }
  if (statuses_[TaskAt(position)] == Status::kOpen) Try(position);
  RetryWoken();
}

static_assert(kKindsOfRule == 3, "Builder turns each rule into a time");

void Builder::FindReady(int position, Offer& offer) const {
  const Unit& unit = UnitAt(position);
  const UnitProgress& progress = units_[At(position).unit];
  const int part = At(position).step.part;
  const Millis* ends = &ends_[unit.first_task];
  Millis ready = std::max(progress.clock, not_before_[unit.first_task + part]);
  Millis cured = 0;
  for (const Link link : unit.routing->operations[part].after) {
    ready = std::max(ready, ends[link.part]);
    cured = std::max(cured, ends[link.part] + link.lag);
  }
  if (unit.problem().rules().has_groups) {
    const auto& groups = unit.problem().rules().parts[part].located_by;
    Millis located = groups.empty() ? 0 : kNever;
    for (const std::vector<int>& group : groups) {
      Millis whole = 0;
      for (const int other : group) whole = std::max(whole, ends[other]);
      located = std::min(located, whole);
    }
    ready = std::max(ready, located);
  }
  offer.ready = ready;
  offer.ready_reason = v1::WAIT_REASON_UNSPECIFIED;
  if (ready >= kNever) return;
  if (cured > ready) {
    offer.ready = cured;
    offer.ready_reason = v1::WAIT_REASON_CURING;
  }
  const bool awaits = progress.unfinished_sub_assemblies > 0 && progress.opens < kNever;
  if (awaits || progress.opens > offer.ready) {
    offer.ready = awaits ? kNever : progress.opens;
    offer.ready_reason = awaits ? v1::WAIT_REASON_SUB_ASSEMBLY : progress.closed_for;
  }
}

// False if the step has no slot that starts by `latest`.
bool Builder::Probe(int position, Offer& offer, Millis latest) {
  const ListedStep& listed = At(position);
  const Unit& unit = UnitAt(position);
  const Routing& routing = *unit.routing;
  offer.slot.start = kNever;
  offer.slot.blocker = kNone;
  offer.slot.never_staffed = false;
  FindReady(position, offer);
  if (offer.ready >= kNever || offer.ready > latest || shop_.IsDown(unit, listed.step))
    return false;

  ++probes_;
  Millis work = shop_.tasks()[TaskAt(position)].work;
  if (routing.has_change_times) {
    work += ChangeTime(unit.problem().product(), units_[listed.unit].latest, listed.step);
  }
  offer.demand = DemandOf(shop_, unit, listed.step, work);
  offer.earliest = offer.ready;
  offer.held_back_by = kNone;
  if (!routing.holds.empty()) AddHolds(position, offer);
  const bool has_holders = listed.keep_holders_until != ListedStep::kChoose;
  if (options_.keep_times && has_holders) {
    offer.earliest = std::max(offer.earliest, listed.keep_holders_until);
  }
  if (has_holders && offer.demand.crew != nullptr) {
    const int first = unit.first_holder + routing.operations[listed.step.part].first_holder;
    const Millis limit = std::max(offer.earliest, listed.keep_holders_until);
    offer.slot =
        diary_.Find(offer.demand, offer.earliest, &list_->holders[first], std::min(limit, latest));
  }
  if (offer.slot.start == kNever) {
    const Crew* crew = offer.demand.crew;
    if (list_->spares_scarce_holders && crew != nullptr && crew->sparing != kNone)
      offer.demand.crew = &shop_.crews()[crew->sparing];
    offer.slot = diary_.Find(offer.demand, offer.earliest, nullptr, latest);
    offer.demand.crew = crew;
  }
  if (offer.slot.start == offer.earliest) offer.slot.blocker = offer.held_back_by;
  return offer.slot.start < kNever;
}

void Builder::Try(int position) {
  const int task = TaskAt(position);
  const Unit& unit = UnitAt(position);
  UnitProgress& progress = units_[At(position).unit];
  Offer offer;
  while (statuses_[task] != Status::kPlaced) {
    bookings_[task] = {.step = At(position).step};
    // Where cost alone ranks plans, a sequence may stand still on purpose, so no step passes an
    // earlier one that can never start.
    const bool stalls = unit.routing->weighted_only && unit.routing->serial() &&
                        !progress.put_off.empty() && progress.put_off[0] < position &&
                        statuses_[TaskAt(progress.put_off[0])] == Status::kHopeless;
    if (blocked_[task] > 0 && PlacePinUnlessOvertaken(At(position).unit)) continue;
    if (blocked_[task] > 0 || stalls) return PutOff(position, Status::kPutOff);
    if (!Probe(position, offer)) return GiveUp(position, offer);
    if (!unit.routing->holds.empty() && WouldDeadlock(position)) {
      offer.slot.blocker = offer.demand.holds[0].resource;
      return GiveUp(position, offer);
    }
    if (!options_.keep_times) {
      if (IsPinThatWaits(position, offer)) return PutOff(position, Status::kPutOff);
      const bool passes_pin = progress.waiting_pin != position;
      if (passes_pin && PlacePinBy(At(position).unit, offer.slot.start)) continue;
      if (YieldsToRival(position, offer)) continue;
    }
    Place(position, offer);
  }
}

// Notes why the step has no time, at least for now.
void Builder::GiveUp(int position, const Offer& offer) {
  const ListedStep& listed = At(position);
  Booking& booking = bookings_[TaskAt(position)];
  booking.blocker = offer.slot.blocker;
  booking.reason = offer.ready_reason;
  Status status = Status::kHopeless;
  if (offer.ready >= kNever) {
    status = Status::kPutOff;
  } else if (shop_.IsDown(UnitAt(position), listed.step)) {
    booking.reason = v1::WAIT_REASON_AWAY;
  } else if (offer.slot.never_staffed) {
    booking.reason = v1::WAIT_REASON_NEVER_STAFFED;
  } else if (shop_.IsStock(booking.blocker)) {
    booking.reason = v1::WAIT_REASON_STOCK;
  } else {
    booking.reason = v1::WAIT_REASON_BUSY;
    units_[listed.unit].waits_for_hold = true;
    status = Status::kPutOff;
  }
  if (units_[listed.unit].waiting_pin == position) units_[listed.unit].waiting_pin = kNone;
  PutOff(position, status);
}

void Builder::CountFollowers(int position, int change) {
  const Unit& unit = UnitAt(position);
  const Step step = At(position).step;
  int* blocked = &blocked_[unit.first_task];
  for (const int later : unit.routing->operations[step.part].before) blocked[later] += change;
  if (!unit.problem().rules().has_obstructions) return;
  for (const int later : ObstructorsOf(unit.problem(), step)) blocked[later] += change;
}

void Builder::PutOff(int position, Status status) {
  const int unit = At(position).unit;
  if (std::exchange(statuses_[TaskAt(position)], status) != Status::kOpen) return;
  CountFollowers(position, 1);
  std::vector<int>& put_off = units_[unit].put_off;
  put_off.insert(std::ranges::upper_bound(put_off, position), position);
  if (units_[unit].waiting_pin != kNone && !HasOpenSteps(unit)) Wake(unit);
}

void Builder::Place(int position, const Offer& offer) {
  const Step step = At(position).step;
  const int index = At(position).unit;
  const Unit& unit = UnitAt(position);
  const Routing& routing = *unit.routing;
  const Operation& operation = routing.operations[step.part];
  UnitProgress& progress = units_[index];
  const Slot& slot = offer.slot;
  const int task = TaskAt(position);

  Booking& booking = bookings_[task] = {.step = step,
                                        .ready = offer.ready,
                                        .start = slot.start,
                                        .end = slot.end,
                                        .blocker = slot.blocker,
                                        .first_holder = unit.first_holder + operation.first_holder,
                                        .holder_count = static_cast<int16_t>(slot.holders.size()),
                                        .reason = offer.ready_reason};
  if (slot.start > offer.ready) {
    booking.impacted = shop_.has_absences() && diary_.IsAway(offer.demand, slot.start - 1);
    booking.reason = booking.impacted ? v1::WAIT_REASON_AWAY : v1::WAIT_REASON_BUSY;
    if (shop_.IsStock(slot.blocker)) booking.reason = v1::WAIT_REASON_STOCK;
  }
  std::ranges::copy(slot.holders, holders_.begin() + booking.first_holder);
  diary_.Book(offer.demand, slot);
  ends_[task] = slot.end;
  placed_.push_back(position);
  progress.parts.push_back(step.part);
  progress.finish = std::max(progress.finish, slot.end + operation.cure);
  progress.latest = WithToolInHand(progress.latest, step);
  if (routing.serial()) {
    progress.clock = slot.end;
  } else {
    if (routing.has_change_times) progress.clock = slot.start;
    if (unit.problem().rules().has_obstructions) {
      for (const int other : ObstructorsOf(unit.problem(), step)) {
        Millis& not_before = not_before_[unit.first_task + other];
        not_before = std::max(not_before, slot.end);
      }
    }
  }
  if (progress.waiting_pin == position) progress.waiting_pin = kNone;
  const bool was_put_off = std::exchange(statuses_[task], Status::kPlaced) != Status::kOpen;
  if (was_put_off) CountFollowers(position, -1);
  if (was_put_off || (progress.waiting_pin != kNone && !HasOpenSteps(index)) ||
      (!progress.put_off.empty() && unit.problem().rules().has_groups)) {
    Wake(index);
  }
  if (!routing.holds.empty()) UpdateHolds(position, offer);
  if (--progress.unplaced == 0) TellParents(index);
}

void Builder::TellParents(int unit) {
  for (const int parent : shop_.units()[unit].parents) {
    UnitProgress& progress = units_[parent];
    if (units_[unit].finish > progress.opens) {
      progress.opens = units_[unit].finish;
      progress.closed_for = v1::WAIT_REASON_SUB_ASSEMBLY;
    }
    if (--progress.unfinished_sub_assemblies == 0) Wake(parent);
  }
}

void Builder::Wake(int unit) {
  if (!units_[unit].put_off.empty() && !std::exchange(units_[unit].to_wake, true)) {
    woken_.push_back(unit);
  }
}

void Builder::Retry(int unit) {
  UnitProgress& progress = units_[unit];
  if (!std::exchange(progress.to_wake, false)) return;
  // Trying one step may put off more.
  for (size_t i = 0; i < progress.put_off.size(); ++i) {
    if (statuses_[TaskAt(progress.put_off[i])] == Status::kPutOff) Try(progress.put_off[i]);
  }
  std::erase_if(progress.put_off,
                [&](int position) { return statuses_[TaskAt(position)] == Status::kPlaced; });
}

void Builder::RetryWoken() {
  // Trying one unit may wake more.
  for (size_t next = 0; next < woken_.size(); ++next) Retry(woken_[next]);
  woken_.clear();
}

void Builder::Conclude() {
  for (size_t i = 0; i < units_.size(); ++i) {
    const Unit& unit = shop_.units()[i];
    UnitProgress& progress = units_[i];
    if (!unit.routing->serial() && !unit.routing->has_change_times) {
      // Steps that start together stay as they were placed.
      sort_keys_.clear();
      for (const int part : progress.parts) {
        sort_keys_.push_back(
            {BookingOf(unit, part).start, static_cast<int>(sort_keys_.size()), part});
      }
      std::ranges::sort(sort_keys_);
      std::ranges::transform(sort_keys_, progress.parts.begin(), &SortKey::item);
    }
    if (progress.unplaced == 0) continue;
    for (const int position : progress.positions) {
      if (statuses_[TaskAt(position)] == Status::kPlaced) continue;
      progress.parts.push_back(At(position).step.part);
      bookings_[TaskAt(position)].impacted = shop_.IsDown(unit, At(position).step);
    }
  }
}

bool Builder::IsNext(int unit, int part) const {
  const Unit& own = shop_.units()[unit];
  const Booking& booking = BookingOf(own, part);
  if (!own.routing->serial()) return booking.start == shop_.now();
  return booking.timed() && booking.start == own.busy_until && PartsOf(unit)[0] == part;
}

Millis Builder::FinishOf(int unit) const {
  return units_[unit].unplaced == 0 ? units_[unit].finish : kNever;
}

void Builder::WriteList(StepList& list) {
  sort_keys_.clear();
  for (const int position : placed_) {
    sort_keys_.push_back(
        {bookings_[TaskAt(position)].start, static_cast<int>(sort_keys_.size()), position});
  }
  std::ranges::sort(sort_keys_);
  list.steps.clear();
  for (const SortKey& key : sort_keys_) {
    list.steps.push_back({At(key.item).unit, At(key.item).step, key.start});
  }
  for (const int position : turns_) {
    if (statuses_[TaskAt(position)] == Status::kPlaced) continue;
    list.steps.push_back({At(position).unit, At(position).step});
  }
  list.holders = holders_;
  list.spares_scarce_holders = list_->spares_scarce_holders;
}

}  // namespace rejig::schedule
