// The half of Rollout that decides, by the policy, which steps start.

#include <algorithm>
#include <limits>
#include <utility>

#include "engine/schedule/futures/rollout.h"

namespace rejig::futures {
namespace {

bool Allows(uint64_t choices, int index) { return index == kNone || (choices & BitOf(index)) != 0; }

}  // namespace

void Rollout::Dispatch() {
  ++moment_;
  offers_.clear();
  for (const int unit : open_units_) {
    if (const Offer offer = BestOf(unit, 0); offer.position != kNone) offers_.push_back(offer);
  }
  while (!offers_.empty()) {
    // At one station, rank decides between the orders that can work.
    ++mark_;
    Offer best{kNone};
    for (Offer offer : offers_) {
      const int station = flat_.units[offer.unit].station;
      if (station != kNone && std::exchange(station_marks_[station], mark_) == mark_) continue;
      offer.urgency -= FavourToCome(units_[offer.unit].queue[offer.position].index, now_);
      if (best.unit == kNone || offer.urgency > best.urgency) best = offer;
    }
    const int index = units_[best.unit].queue[best.position].index;
    const bool started = !GivesWay(best) && TryStart(best);
    if (!started) refused_at_[index] = moment_;
    for (Offer& offer : offers_) {
      const int station = flat_.units[offer.unit].station;
      if (offer.unit == best.unit ||
          (units_[offer.unit].queue[offer.position].gates & shut_) != 0 ||
          (started && station != kNone && free_[station] <= 0)) {
        offer = BestOf(offer.unit, offer.first_open);
      }
    }
    std::erase_if(offers_, [](const Offer& offer) { return offer.position == kNone; });
    if (units_[best.unit].unstarted == 0) std::erase(open_units_, best.unit);
  }
}

// The unit's most urgent step of those that pass the gates.
Rollout::Offer Rollout::BestOf(int index, int from) const {
  const Unit& unit = units_[index];
  const FlatUnit& own = flat_.units[index];
  Offer best{index, kNone, std::numeric_limits<float>::lowest(), kNone};
  if (unit.room <= 0 || unit.opens > now_ || unit.unfinished_sub_assemblies > 0 ||
      (own.station != kNone && free_[own.station] <= 0 && unit.held_pools.empty())) {
    return best;
  }
  const Gates shut = shut_ | unit.shut;
  const float weight = unit.latest.part == kNone ? 0 : (*policy_)[index].change_weight;
  for (int position = from; position < std::ssize(unit.queue); ++position) {
    const Queued& queued = unit.queue[position];
    if (queued.urgency <= best.urgency) break;
    if ((queued.gates & shut) != 0 || queued.from > now_ || refused_at_[queued.index] == moment_)
      continue;
    const FlatStep& step = flat_.steps[queued.index];
    if (step.crew != kNone && crew_refusals_[step.crew].first == moment_ &&
        crew_refusals_[step.crew].second <= step.work)
      continue;
    const float change =
        (Allows(step.tools, unit.latest.tool) ? 0 : own.tool_change) +
        (Allows(step.directions, unit.latest.direction) ? 0 : own.direction_change);
    const float urgency = queued.urgency - weight * change;
    if (urgency > best.urgency)
      best = {index, position, urgency, best.position == kNone ? position : best.first_open};
  }
  return best;
}

// The gates that starting the step would shut, because it takes the last of something.
Gates Rollout::WouldShut(const FlatStep& step) const {
  Gates gates = 0;
  for (const Share share : step.takes)
    gates |= free_[share.pool] <= share.amount ? flat_.pools[share.pool].gate : 0;
  if (step.crew == kNone) return gates;
  for (const int skill : flat_.crews[step.crew].skills) {
    gates |= free_holders_[skill] == 1 ? flat_.skills[skill].all_gates : 0;
  }
  return gates;
}

bool Rollout::GivesWay(const Offer& offer) {
  const int index = units_[offer.unit].queue[offer.position].index;
  if (favoured_left_ > 0 && !IsFavourite(index) &&
      HoldsUp(offer, now_ + favoured_wait_, /*favourites_only=*/true))
    return true;
  const auto wait = static_cast<Millis>((*policy_)[offer.unit].patience *
                                        static_cast<float>(flat_.steps[index].work));
  return wait > 0 && HoldsUp(offer, now_ + wait, /*favourites_only=*/false);
}

// Whether the step would hold up another that cannot start now, but should be able to by `soon`.
// The other must be a favourite if `favourites_only`, and otherwise clearly more urgent.
bool Rollout::HoldsUp(const Offer& offer, Millis soon, bool favourites_only) {
  const Queued& own = units_[offer.unit].queue[offer.position];
  const FlatStep& step = flat_.steps[own.index];
  const int station = flat_.units[offer.unit].station;
  const bool fills_station = station != kNone && free_[station] == 1;
  const Gates would_shut = WouldShut(step);
  if (would_shut == 0 && !fills_station) return false;

  const float threshold_here = favourites_only ? std::numeric_limits<float>::lowest()
                                               : own.urgency + (*policy_)[offer.unit].margin;
  const float threshold_elsewhere = threshold_here - FavourToCome(own.index, now_);
  Gates opening = 0;
  ++mark_;
  for (const Running& running : running_) {
    if (running.expected_end > soon) continue;
    opening |= running.gates;
    unit_marks_[running.unit] = mark_;
  }
  for (const int index : open_units_) {
    const Unit& unit = units_[index];
    const int other_station = flat_.units[index].station;
    const float threshold = other_station == station ? threshold_here : threshold_elsewhere;
    if (unit.queue.empty() || unit.queue[0].urgency <= threshold) continue;
    if (flat_.units[index].source->tier > flat_.units[offer.unit].source->tier) continue;
    const bool has_room = unit.room > 0 && (other_station == kNone || free_[other_station] > 0);
    if (unit.opens > soon || unit.unfinished_sub_assemblies > 0 ||
        (!has_room && unit_marks_[index] != mark_))
      continue;
    const bool is_open = has_room && unit.opens <= now_;
    const bool loses_station = fills_station && other_station == station;
    const Gates shut = shut_ | unit.shut;
    const Gates contested = index == offer.unit ? would_shut : would_shut & ~flat_.zone_gates;
    for (const Queued& queued : unit.queue) {
      if (queued.urgency <= threshold) break;
      if ((!loses_station && (queued.gates & contested) == 0) ||
          (queued.gates & shut & ~opening) != 0 || queued.expected_from > soon) {
        continue;
      }
      const float to_come = other_station == station ? 0 : FavourToCome(queued.index, soon);
      if (favourites_only ? !IsFavourite(queued.index) || to_come > 0
                          : queued.urgency - to_come <= threshold)
        continue;
      // A step that passes the gates now has been passed over for some other reason, so it does not
      // count.
      if (!is_open || (queued.gates & shut) != 0 || queued.from > now_) return true;
    }
  }
  return false;
}

inline bool Rollout::IsUsable(const Unit& unit, Share share, Millis work) {
  if (free_[share.pool] < share.amount &&
      (IsDown(share.pool) || std::ranges::count(unit.held_pools, share.pool) == 0)) {
    return false;
  }
  if (!has_calendars_ || share.pool >= flat_.resource_count) return true;
  const Millis chance = attendance_.NextChance(share.pool, now_, work);
  WakeAt(chance);
  return chance == now_;
}

// Keeps the tool in hand and the last direction where it can. False if no tool is to be had.
bool Rollout::Choose(const FlatStep& step, Step& choice) {
  const Unit& unit = units_[step.unit];
  const schedule::Unit& source = *flat_.units[step.unit].source;
  if (unit.latest.part != kNone && Allows(step.directions, unit.latest.direction))
    choice.direction = unit.latest.direction;
  if (choice.tool == kNone) return true;
  const auto takes = [&](int tool) {
    choice.tool = static_cast<int16_t>(tool);
    return IsUsable(unit, {source.routing->tools[tool], 1}, step.work);
  };
  return (unit.latest.tool != kNone && Allows(step.tools, unit.latest.tool) &&
          takes(unit.latest.tool)) ||
         takes(step.choice.tool) ||
         std::ranges::any_of(source.problem().facts(choice.part).tools, takes);
}

// Appends the crew to `used_`.
bool Rollout::Staff(const FlatStep& step, Millis work) {
  const schedule::Crew& crew = flat_.crews[step.crew];
  const Unit& unit = units_[step.unit];
  bool holds_for_all = true;
  matching_.Begin(crew);
  for (int i = 0; i < std::ssize(crew.holders) && !matching_.complete(); ++i) {
    if (!IsUsable(unit, {crew.holders[i], 1}, work)) continue;
    if (std::ranges::count(used_, crew.holders[i]) == 0) {
      matching_.Add(i);
    } else {
      holds_for_all = false;
    }
  }
  if (!matching_.complete()) {
    if (holds_for_all && flat_.shop.open_holds().empty())
      crew_refusals_[step.crew] = {moment_, has_calendars_ ? work : 0};
    return false;
  }
  for (const int position : matching_.places()) used_.push_back(crew.holders[position]);
  return true;
}

// A break can stretch a step into maintenance that its work alone would not reach.
bool Rollout::RunsIntoMaintenance(Millis work) {
  const schedule::Span first = attendance_.NextAway(
      std::ranges::min(used_, {}, [&](int pool) { return attendance_.NextAway(pool, now_).from; }),
      now_);
  return first.from < kNever && attendance_.Finish(used_, now_, work) > first.from;
}

bool Rollout::TryStart(const Offer& offer) {
  Unit& unit = units_[offer.unit];
  const schedule::Routing& routing = *flat_.units[offer.unit].source->routing;
  const int index = unit.queue[offer.position].index;
  const FlatStep& step = flat_.steps[index];
  Step choice = step.choice;
  if (!Choose(step, choice)) return false;
  const Millis change = routing.has_change_times
                            ? schedule::ChangeTime(routing.problem->product(), unit.latest, choice)
                            : 0;
  used_.clear();
  for (const Share share : step.takes) {
    if (!IsUsable(unit, share, share.amount > 0 ? step.work + change : 0)) return false;
    if (share.amount > 0 && share.pool < flat_.resource_count) used_.push_back(share.pool);
  }
  const size_t needs = used_.size();
  if (choice.tool != kNone && std::ranges::count(used_, routing.tools[choice.tool]) == 0) {
    used_.push_back(routing.tools[choice.tool]);
  }
  const size_t first_holder = used_.size();
  if (step.crew != kNone && !Staff(step, step.work + change)) return false;
  if (has_calendars_ && RunsIntoMaintenance(step.work + change)) return false;

  if (!routing.holds.empty()) {
    for (const int hold : routing.operations[choice.part].takes_holds) {
      const int pool = routing.holds[hold].resource;
      if (std::ranges::count(unit.held_pools, pool) == 0)
        Change(unit.held_pools.emplace_back(pool), -1);
    }
  }
  Running running{.gates = step.gates,
                  .index = index,
                  .unit = offer.unit,
                  .first_taken = static_cast<int>(taken_.size())};
  const size_t first_stock = step.takes.size() - step.stocks;
  for (size_t i = 0; i < first_stock; ++i) Take(step.takes[i], running);
  for (size_t i = first_stock; i < step.takes.size(); ++i)
    free_[step.takes[i].pool] -= step.takes[i].amount;
  for (size_t i = needs; i < used_.size(); ++i) Take({used_[i], 1}, running);
  const Millis work = future_->lengths[index] + change;
  running.end = has_calendars_ ? attendance_.Finish(used_, now_, work) : now_ + work;
  running.expected_end = running.end + step.work - future_->lengths[index];
  unit.change_time += change;
  Record(step, choice, first_holder);
  unit.queue.erase(unit.queue.begin() + offer.position);
  Begin(running);
  return true;
}

void Rollout::Record(const FlatStep& step, Step choice, size_t first_holder) {
  Unit& unit = units_[step.unit];
  const schedule::Unit& source = *flat_.units[step.unit].source;
  const Step latest = std::exchange(unit.latest, schedule::WithToolInHand(unit.latest, choice));
  unit.work_left -= step.work;
  unit.sequence_cost += source.problem().prices().OfLocalTerms(latest, unit.latest);
  if (list_ == nullptr) return;
  list_->steps.push_back({step.unit, choice, now_});
  std::copy(used_.begin() + first_holder, used_.end(),
            list_->holders.begin() + source.first_holder +
                source.routing->operations[choice.part].first_holder);
}

}  // namespace rejig::futures
