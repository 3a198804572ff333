// The part of Builder that lets a step go out of turn: a pinned one as soon as it can start, one of
// a higher-ranking order at the same station, and the soonest of a unit's next few.

#include <algorithm>

#include "engine/schedule/builder.h"

namespace rejig::schedule {
namespace {

// How many of a unit's next steps are tried, to see whether the unit could work.
constexpr int kStepsAsked = 16;

}  // namespace

bool Builder::HasOpenSteps(int unit) {
  UnitProgress& progress = units_[unit];
  while (progress.cursor < progress.positions.size() &&
         statuses_[TaskAt(progress.positions[progress.cursor])] != Status::kOpen) {
    ++progress.cursor;
  }
  return progress.cursor < progress.positions.size();
}

// Among the unit's next open steps that the rules allow, the position of the one that can start
// soonest. kNone if none can start at `station` by `latest`. A `station` of kNone means any.
int Builder::Soonest(int unit, int look_ahead, Millis latest, int station) {
  const Unit& own = shop_.units()[unit];
  const UnitProgress& progress = units_[unit];
  const Millis floor = std::max(progress.clock, progress.opens);
  Indexes passed;
  const auto is_in_the_way = [&](int part) {
    return own.problem().rules().has_obstructions && std::ranges::any_of(passed, [&](int other) {
             return std::ranges::binary_search(ObstructorsOf(own.problem(), At(other).step), part);
           });
  };
  int best = kNone;
  Offer offer;
  const int64_t last_probe = probes_ + look_ahead;
  for (size_t i = progress.cursor; i < progress.positions.size() && latest >= floor &&
                                   probes_ < last_probe && std::ssize(passed) < 4 * look_ahead;
       ++i) {
    const int position = progress.positions[i];
    const Step step = At(position).step;
    if (statuses_[TaskAt(position)] != Status::kOpen) continue;
    if (blocked_[TaskAt(position)] == 0 && (station == kNone || own.StationOf(step) == station) &&
        !is_in_the_way(step.part) && Probe(position, offer, latest)) {
      best = position;
      latest = offer.slot.start - 1;
    }
    // Nothing passes a pinned step before it has had its own turn.
    if (step.part == own.pinned) break;
    passed.push_back(position);
  }
  return best;
}

bool Builder::IsPinThatWaits(int position, const Offer& offer) {
  const int unit = At(position).unit;
  UnitProgress& progress = units_[unit];
  if (At(position).step.part != shop_.units()[unit].pinned || offer.slot.start == progress.clock) {
    return false;
  }
  // On its first try the pinned step is itself still open, so HasOpenSteps would count it.
  const bool others_are_open = statuses_[TaskAt(position)] == Status::kOpen
                                   ? progress.positions.size() > 1
                                   : HasOpenSteps(unit);
  if (others_are_open) progress.waiting_pin = position;
  return others_are_open;
}

// If the unit's waiting pinned step can start by `latest`, places it, or else a step of a
// higher-ranking order that goes before it.
bool Builder::PlacePinBy(int unit, Millis latest) {
  const int pin = units_[unit].waiting_pin;
  if (pin == kNone) return false;
  Offer offer;
  if (!Probe(pin, offer, latest) || WouldDeadlock(pin)) return false;
  if (!YieldsToRival(pin, offer)) Place(pin, offer);
  return true;
}

// Like PlacePinBy with no deadline, unless one of the unit's open steps can start before the pin.
bool Builder::PlacePinUnlessOvertaken(int unit) {
  const int pin = units_[unit].waiting_pin;
  Offer offer;
  return pin != kNone && Probe(pin, offer) &&
         (!HasOpenSteps(unit) ||
          Soonest(unit, kStepsAsked, offer.slot.start - 1, kNone) == kNone) &&
         PlacePinBy(unit, kNever);
}

bool Builder::YieldsToRival(int position, const Offer& offer) {
  const Unit& unit = UnitAt(position);
  const int station = unit.StationOf(At(position).step);
  for (const int rival : shop_.RivalsAt(station)) {
    if (rival == At(position).unit) break;
    if (units_[rival].unplaced == 0 || shop_.units()[rival].tier != unit.tier) continue;
    // The rival's steps that have just been freed come before any others.
    if (units_[rival].to_wake) {
      Retry(rival);
      return true;
    }
    if (PlacePinBy(rival, offer.slot.start)) return true;
    if (!HasOpenSteps(rival)) continue;
    const int first = Soonest(rival, kStepsAsked, offer.slot.start, station);
    if (first == kNone) continue;
    Try(first);
    return true;
  }
  return false;
}

}  // namespace rejig::schedule
