#include "engine/schedule/lower_bound.h"

#include <algorithm>
#include <numeric>
#include <vector>

#include "engine/schedule/diary.h"

namespace rejig::schedule {
namespace {

Millis LongestPath(const Shop& shop, int index, std::vector<Millis>& finishes) {
  if (finishes[index] > 0) return finishes[index];
  const Unit& unit = shop.units()[index];
  Millis start = std::max(unit.opens, unit.routing->serial() ? unit.busy_until : 0);
  for (const int child : unit.sub_assemblies) {
    start = std::max(start, LongestPath(shop, child, finishes));
  }
  // A path counts whole steps, though paused ones are partly done.
  Millis done_already = 0;
  Millis path = 0;
  Millis work = 0;
  for (const int part : unit.left) {
    const Operation& operation = unit.routing->operations[part];
    work += shop.tasks()[unit.first_task + part].work;
    done_already += operation.work - shop.tasks()[unit.first_task + part].work;
    path = std::max(path, operation.path);
  }
  const Millis length = std::max(path - done_already, work / unit.routing->max_parallel_steps);
  return finishes[index] = std::clamp(unit.left.empty() ? 0 : start + length, unit.cured, kNever);
}

// When the pools together could have done the work, if they did nothing else.
Millis WorkDoneBy(const Shop& shop, const std::vector<int>& pools, double work) {
  if (work == 0) return 0;
  const auto supplied = [&](Millis until) {
    double total = 0;
    for (const int pool : pools) {
      Millis there = until - shop.now();
      for (Span away{0, shop.now()};
           pool < shop.resources()->size() &&
           (away = shop.attendance().NextAway(pool, away.until)).from < until;) {
        there -= std::min(away.until, until) - std::max(away.from, shop.now());
      }
      total += static_cast<double>(there) * static_cast<double>(shop.SizeOfPool(pool));
    }
    return total;
  };
  Millis early = shop.now();
  Millis late = shop.now() + kCentury;
  while (early < late) {
    const Millis middle = std::midpoint(early, late);
    if (supplied(middle) >= work) {
      late = middle;
    } else {
      early = middle + 1;
    }
  }
  return late;
}

}  // namespace

Millis FinishLowerBound(const Shop& shop) {
  Millis bound = shop.now();
  std::vector<Millis> finishes(shop.units().size());
  std::vector<double> pool_work(shop.pools().size());
  std::vector<double> crew_work(shop.crews().size());
  for (int index = 0; index < std::ssize(shop.units()); ++index) {
    bound = std::max(bound, LongestPath(shop, index, finishes));
    const Unit& unit = shop.units()[index];
    for (const int part : unit.left) {
      const Operation& operation = unit.routing->operations[part];
      const PartFacts& facts = unit.problem().facts(part);
      const auto work = static_cast<double>(shop.tasks()[unit.first_task + part].work);
      const Step step =
          MakeStep(part, 0, facts.tools.size() == 1 ? facts.tools[0] : kNone, facts.stations[0]);
      for (const Share share : DemandOf(shop, unit, step, 0).takes) {
        const bool is_choice = facts.stations.size() > 1 && share.pool == unit.StationOf(step);
        // Several steps can share one hold.
        if (is_choice ||
            std::ranges::count(unit.routing->holds, share.pool, &HoldSpan::resource) > 0) {
          continue;
        }
        pool_work[share.pool] += work * static_cast<double>(share.amount);
      }
      if (operation.crew != kNone && unit.routing->holds.empty()) crew_work[operation.crew] += work;
    }
  }
  for (int pool = 0; pool < std::ssize(pool_work); ++pool) {
    bound = std::max(bound, WorkDoneBy(shop, {pool}, pool_work[pool]));
  }
  // A crew's holders have to do the work of every place, in any crew, that nobody else can fill.
  for (const Crew& crew : shop.crews()) {
    if (std::ranges::any_of(crew.holders,
                            [&](int holder) { return shop.CapacityOf(holder) == 0; })) {
      continue;
    }
    double work = 0;
    for (size_t i = 0; i < crew_work.size(); ++i) {
      const Crew& other = shop.crews()[i];
      std::vector<char> has_outsider(other.size());
      for (size_t k = 0; k < other.holders.size(); ++k) {
        if (std::ranges::count(crew.holders, other.holders[k]) > 0) continue;
        for (int place = 0; place < other.size(); ++place) {
          if (other.qualified[k * other.size() + place]) has_outsider[place] = 1;
        }
      }
      work += crew_work[i] * static_cast<double>(std::ranges::count(has_outsider, 0));
    }
    bound = std::max(bound, WorkDoneBy(shop, crew.holders, work));
  }
  return bound;
}

}  // namespace rejig::schedule
