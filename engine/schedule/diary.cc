#include "engine/schedule/diary.h"

#include <algorithm>
#include <tuple>

namespace rejig::schedule {
namespace {

// In a larger crew, the first holders who are free will do.
constexpr size_t kMostCandidates = 12;

// A step that takes no time still needs its resources free at that moment.
Millis LengthOf(const Demand& demand) { return std::max<Millis>(demand.work, 1); }

bool IsNeededById(const Demand& demand, int resource) {
  const auto end = demand.resources.begin() + demand.needs;
  return std::find(demand.resources.begin(), end, resource) != end;
}

}  // namespace

Demand DemandOf(const Shop& shop, const Unit& unit, Step step, Millis work) {
  const Operation& operation = unit.routing->operations[step.part];
  Demand demand{.work = work, .needs = static_cast<int>(operation.needs.size())};
  demand.resources.assign(operation.needs.begin(), operation.needs.end());
  const auto use = [&](int resource) {
    if (std::ranges::count(demand.resources, resource) == 0) demand.resources.push_back(resource);
  };
  if (step.tool != kNone) use(unit.routing->tools[step.tool]);
  use(unit.StationOf(step));
  for (const int resource : demand.resources) {
    if (shop.CapacityOf(resource) > 0) demand.takes.push_back({resource, 1});
  }
  for (const Share zone : operation.zones) {
    demand.takes.push_back({unit.first_zone + zone.pool, zone.amount});
  }
  if (unit.parallel_pool != kNone) demand.takes.push_back({unit.parallel_pool, 1});
  if (operation.crew != kNone) demand.crew = &shop.crews()[operation.crew];
  // A paused step has already taken its material.
  if (!operation.consumes.empty() && !shop.tasks()[unit.first_task + step.part].paused) {
    demand.consumes = &operation.consumes;
  }
  return demand;
}

Diary::Diary(const Shop& shop) : shop_(shop), attendance_(shop.attendance()) { Clear(); }

void Diary::Clear() {
  pools_ = shop_.pools();
  latest_ = shop_.last_fact();
}

bool Diary::TakesShare(const Demand& demand, int holder) const {
  return shop_.CapacityOf(holder) > 0 && std::ranges::count(demand.own, holder) == 0 &&
         std::ranges::count(demand.resources, holder) == 0;
}

// Returns `time` if all that the step needs besides its crew is free then, or else a later moment
// to try. It goes by the step's length with no stops.
Millis Diary::NextChance(const Demand& demand, Millis time, int& blocker) {
  const auto wait_for = [&](int pool, Millis chance) {
    if (chance > time) blocker = pool;
    time = chance;
    return time >= kNever;
  };
  for (const Share share : demand.takes) {
    if (wait_for(share.pool, pools_[share.pool].FirstFit(time, LengthOf(demand), share.amount))) {
      return kNever;
    }
  }
  for (const int resource : demand.resources) {
    if (wait_for(resource, attendance_.NextChance(resource, time, demand.work))) return kNever;
  }
  for (const auto [resource, length] : demand.holds) {
    if (wait_for(resource, pools_[resource].FirstFit(time, length, 1))) return kNever;
  }
  if (demand.consumes == nullptr) return time;
  for (const auto [material, amount] : *demand.consumes) {
    const int stock = shop_.StockOf(material);
    if (wait_for(material, attendance_.NextChance(material, time, 0)) ||
        (stock != kNone && wait_for(stock, pools_[stock].FirstFit(time, kNever, amount)))) {
      return kNever;
    }
  }
  return time;
}

Millis Diary::NextChanceOf(int holder, const Demand& demand, Millis time, Millis give_up) {
  if (TakesShare(demand, holder)) {
    time = pools_[holder].FirstFit(time, LengthOf(demand), 1, give_up);
    if (time >= give_up) return time;
  }
  return attendance_.NextChance(holder, time, demand.work);
}

Millis Diary::FinishWith(const Demand& demand, absl::Span<const int> holders, Millis start) {
  if (!attendance_.has_hours()) return start + demand.work;
  Indexes resources = demand.resources;
  resources.insert(resources.end(), holders.begin(), holders.end());
  return attendance_.Finish(resources, start, demand.work);
}

// If the resource is away or taken during the span, when that first clash ends. Otherwise 0.
Millis Diary::ClashOf(int resource, Span span, bool takes_share) {
  const Span away = attendance_.NextAway(resource, span.from);
  if (away.from < span.until) return away.until;
  if (!takes_share) return 0;
  const Span taken = pools_[resource].FirstShortage(span.from, 1);
  return taken.from < span.until ? taken.until : 0;
}

// ClashOf for all that a step uses. A step that starts later ends no earlier, so it cannot start
// before the clash is over.
Millis Diary::Clash(const Demand& demand, const Slot& slot, int& blocker) {
  const Span span{slot.start, slot.end};
  Millis over = 0;
  const auto note = [&](int pool, Millis until) {
    if (until > over) blocker = pool;
    over = std::max(over, until);
  };
  for (const Share share : demand.takes) {
    const Span taken = pools_[share.pool].FirstShortage(span.from, share.amount);
    if (taken.from < span.until) note(share.pool, taken.until);
  }
  for (const int resource : demand.resources) note(resource, ClashOf(resource, span, false));
  for (const int holder : slot.holders) {
    note(kNone, ClashOf(holder, span, TakesShare(demand, holder)));
  }
  return over;
}

// Chooses the crew and returns `time`, or returns a later moment to try.
Millis Diary::Staff(const Demand& demand, Millis time, Slot& slot) {
  const Crew& crew = *demand.crew;
  candidates_.clear();
  // With one place to fill, only the soonest holder matters.
  Millis give_up = kNever;
  size_t unhindered = 0;
  const size_t enough = crew.holders.size() > kMostCandidates && crew.uniform
                            ? crew.size()
                            : std::numeric_limits<size_t>::max();
  for (int i = 0; i < std::ssize(crew.holders) && unhindered < enough; ++i) {
    const int holder = crew.holders[i];
    Millis& chance = chances_[i];
    if (chance <= time) chance = NextChanceOf(holder, demand, time, give_up);
    if (chance == time) {
      const Millis end = FinishWith(demand, {holder}, time);
      const bool takes_share = TakesShare(demand, holder);
      if (end > time + demand.work) {
        chance = std::max(time, ClashOf(holder, {time, end}, takes_share));
      }
      if (chance == time) {
        candidates_.push_back({i, end, takes_share ? pools_[holder].UnchangedSince(time) : 0});
        unhindered += end == time + demand.work || !crew.mixed_hours;
      }
    }
    if (crew.size() == 1) give_up = std::min(give_up, std::max(chance, time + 1));
  }
  return FillPlaces(demand, time, slot);
}

Millis Diary::FillPlaces(const Demand& demand, Millis time, Slot& slot) {
  const Crew& crew = *demand.crew;
  if (std::ssize(candidates_) >= crew.size()) {
    // Among equals, prefer whoever has just become free. That leaves the others' gaps whole.
    std::ranges::sort(candidates_, {}, [&](const Candidate& candidate) {
      return std::tuple(candidate.end, crew.ranks[candidate.position], -candidate.free_since,
                        candidate.position);
    });
    matching_.Begin(crew);
    for (const Candidate& candidate : candidates_) {
      matching_.Add(candidate.position);
      if (!matching_.complete()) continue;
      slot.holders.clear();
      for (const int position : matching_.places()) slot.holders.push_back(crew.holders[position]);
      return time;
    }
  }
  // The next moment to try is when enough holders have become free, and at least one more than now.
  scratch_.clear();
  std::ranges::copy_if(chances_, std::back_inserter(scratch_),
                       [&](Millis chance) { return chance > time; });
  const ptrdiff_t missing = std::max<ptrdiff_t>(1, crew.size() - std::ssize(candidates_));
  if (missing > std::ssize(scratch_)) return kNever;
  if (missing == 1) return std::ranges::min(scratch_);
  std::ranges::nth_element(scratch_, scratch_.begin() + missing - 1);
  return scratch_[missing - 1];
}

// When a holder with other hours could first take over a step that the slot's crew would have to
// leave unfinished.
Millis Diary::NextOtherShift(const Demand& demand, const Slot& slot) {
  const int first_to_leave = std::ranges::min(
      slot.holders, {}, [&](int holder) { return attendance_.NextOff(holder, slot.start).from; });
  Millis next = kNever;
  for (int i = 0; i < std::ssize(demand.crew->holders); ++i) {
    const int hours = attendance_.HoursOf(demand.crew->holders[i]);
    if (hours != attendance_.HoursOf(first_to_leave) && chances_[i] > slot.start) {
      next = std::min(next, chances_[i]);
    }
  }
  return next;
}

Slot Diary::Find(const Demand& demand, Millis time, const int* holders, Millis latest) {
  constexpr int kMostShiftsTried = 16;
  const Millis horizon = std::min(std::max(latest_, time) + kYearOfWeeks, shop_.now() + kCentury);
  const bool chooses = demand.crew != nullptr && holders == nullptr;
  Slot best;
  Slot slot;
  if (chooses) {
    chances_.resize(demand.crew->holders.size());
    for (size_t i = 0; i < chances_.size(); ++i) {
      chances_[i] = IsNeededById(demand, demand.crew->holders[i]) ? kNever : -kNever;
    }
  } else if (demand.crew != nullptr) {
    slot.holders.assign(holders, holders + demand.crew->size());
  }
  for (int tried = 0; time < horizon && time <= latest && time + demand.work < best.end;) {
    Millis next = NextChance(demand, time, slot.blocker);
    if (next == time && demand.crew != nullptr) {
      if (chooses) next = Staff(demand, time, slot);
      for (int i = 0; !chooses && i < demand.crew->size() && next < kNever; ++i) {
        next = NextChanceOf(holders[i], demand, next, kNever);
      }
      if (next > time) slot.blocker = kNone;
    }
    if (next == time) {
      slot.start = time;
      slot.end = FinishWith(demand, slot.holders, time);
      if (slot.end == time + demand.work) return slot;
      next = std::max(time, Clash(demand, slot, slot.blocker));
    }
    if (next == time) {
      if (slot.end < best.end) best = slot;
      if (!chooses || !demand.crew->mixed_hours || ++tried == kMostShiftsTried) break;
      next = NextOtherShift(demand, slot);
      slot.blocker = kNone;
    }
    time = next;
  }
  if (best.end == kNever) {
    best.blocker = slot.blocker;
    best.never_staffed = time < kNever;
  }
  return best;
}

void Diary::Book(const Demand& demand, const Slot& slot) {
  const Span span{slot.start, slot.end};
  latest_ = std::max(latest_, slot.end);
  for (const Share share : demand.takes) pools_[share.pool].Take(span, share.amount);
  for (const int holder : slot.holders) {
    if (TakesShare(demand, holder)) pools_[holder].Take(span, 1);
  }
  if (demand.consumes == nullptr) return;
  for (const auto [material, amount] : *demand.consumes) {
    const int stock = shop_.StockOf(material);
    if (stock != kNone) pools_[stock].Take({slot.start, kNever}, amount);
  }
}

bool Diary::IsAway(const Demand& demand, Millis time, std::vector<std::string>* lacking) {
  bool away = false;
  const auto lack = [&](const std::string& id) {
    away = true;
    if (lacking != nullptr && std::ranges::count(*lacking, id) == 0) lacking->push_back(id);
  };
  const auto is_there = [&](int resource, Millis length) {
    return time >= kNever ? !attendance_.IsDown(resource)
                          : attendance_.NextChance(resource, time, length) == time;
  };
  for (const int resource : demand.resources) {
    if (!is_there(resource, demand.work)) lack(shop_.NameOfPool(resource));
  }
  for (size_t i = 0; demand.consumes != nullptr && i < demand.consumes->size(); ++i) {
    const int material = (*demand.consumes)[i].pool;
    const bool is_due =
        shop_.StockOf(material) != kNone &&
        std::ranges::count(shop_.FactsOf(material)->deliveries, time + 1, &Delivery::time) > 0;
    if (is_due || !is_there(material, 0)) lack(shop_.NameOfPool(material));
  }
  if (demand.crew == nullptr) return away;
  const Crew& crew = *demand.crew;
  matching_.Begin(crew);
  for (int i = 0; i < std::ssize(crew.holders) && !matching_.complete(); ++i) {
    if (is_there(crew.holders[i], demand.work) && !IsNeededById(demand, crew.holders[i])) {
      matching_.Add(i);
    }
  }
  for (int place = 0; place < crew.size(); ++place) {
    if (matching_.places()[place] == kNone) lack(shop_.NameOfSkill(crew.skills[place]));
  }
  return away;
}

}  // namespace rejig::schedule
