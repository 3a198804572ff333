#include "engine/search/anneal.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <utility>

namespace rejig {
namespace {

constexpr int kDraws = 1024;
// How many moves are tried between two looks at the budget, and how many of them are relocations.
constexpr int kBatch = 32;
constexpr int kRelocationsInBatch = 12;
// Once this share of a run has passed, only moves that do not raise the cost are taken.
constexpr double kQuenchFrom = 0.97;
// Every block up to kShortBlock steps long is tried. A longer one is tried only if it ends at one
// of the kListed likeliest neighbours.
constexpr int kShortBlock = 8;
constexpr size_t kListed = 6;

// Evenly spaced quantiles of the exponential distribution, which spare a logarithm for each move.
const std::array<double, kDraws> kExponential = [] {
  std::array<double, kDraws> draws{};
  for (int i = 0; i < kDraws; ++i) draws[i] = -std::log((i + 0.5) / kDraws);
  return draws;
}();

}  // namespace

Annealer::Annealer(const Instance& instance, const Neighbourhood& near, Random& random,
                   Meter& meter)
    : instance_(instance),
      near_(near),
      random_(random),
      meter_(meter),
      tour_(instance, near.potentials) {}

Sequence Annealer::Run(const Sequence& start, Cooling cooling, int64_t evaluations) {
  best_ = start;
  if (start.size() < 2) return best_;
  tour_.Load(start);
  best_change_ = 0;
  const int64_t began = meter_.spent();

  const double used_before = meter_.used();
  while (!meter_.exhausted()) {
    // Progress also follows the budget, so that a run has cooled by the time the budget ends.
    const double progress =
        std::max(static_cast<double>(meter_.spent() - began) / static_cast<double>(evaluations + 1),
                 (meter_.used() - used_before) / (1 - used_before));
    if (progress >= 1) break;
    const double temperature =
        progress > kQuenchFrom
            ? 0
            : near_.spread * cooling.from * std::pow(cooling.to / cooling.from, progress);
    for (int move = 0; move < kBatch; ++move) {
      const auto limit = static_cast<Cost>(temperature * kExponential[random_.Below(kDraws)]);
      if (move < kRelocationsInBatch) {
        TryRelocation(limit);
      } else {
        TryLikelyJoin(limit);
      }
    }
    meter_.Spend(std::exchange(effort_, 0) + tour_.TakeEffort());
  }
  KeepIfBest();
  return best_;
}

Sequence Annealer::Cross(const Sequence& mother, const Sequence& father, int arcs) {
  tour_.Load(mother);
  best_change_ = std::numeric_limits<Cost>::min();
  const int size = tour_.size();
  // Joining in one of the father's arcs may cost this many spreads. Annealing mends the damage.
  constexpr double kSpreadsPerArc = 3;
  const auto limit = static_cast<Cost>(kSpreadsPerArc * near_.spread);
  const int start = random_.Below(size);
  for (int i = 0; i < size && arcs > 0; ++i) {
    const int at = (start + i) % size;
    const int after = at == 0 ? 0 : tour_.PositionOf(father[at - 1].part);
    const int before = tour_.PositionOf(father[at].part) - 1;
    if (after == before) continue;
    --arcs;
    TryJoin(after, before, limit);
  }
  meter_.Spend(std::exchange(effort_, 0) + tour_.TakeEffort());
  Sequence child;
  tour_.CopyTo(child);
  return child;
}

void Annealer::KeepIfBest() {
  if (tour_.change() >= best_change_) return;
  best_change_ = tour_.change();
  tour_.CopyTo(best_);
}

// Favours the front of the list.
int Annealer::PickNeighbour(const std::vector<Neighbour>& list) {
  if (list.empty()) return kNone;
  const int count = static_cast<int>(list.size());
  return list[random_.Below(1 + random_.Below(count))].part;
}

void Annealer::TryLikelyJoin(Cost limit) {
  // Of two random arcs, the one with more regret is the more likely to be worth replacing.
  const int one = random_.Below(tour_.size() + 1);
  const int other = random_.Below(tour_.size() + 1);
  const int after = tour_.ArcAt(one) >= tour_.ArcAt(other) ? one : other;
  const int part = PickNeighbour(Successors(after));
  TryJoin(after, part == kNone ? random_.Below(tour_.size()) : tour_.PositionOf(part) - 1, limit);
}

const std::vector<Neighbour>& Annealer::Successors(int position) const {
  return position == 0 ? near_.after.back() : near_.after[tour_[position].part];
}

// Puts the step that stands after cut `before` directly behind the one at cut `after`. That leaves
// two loose ends, which a third cut ties up.
void Annealer::TryJoin(int after, int before, Cost limit) {
  effort_ += 2;
  if (before == after || before + 1 == after) return;
  const Cost opened =
      tour_.Arc(tour_[after], tour_[before + 1]) - tour_.ArcAt(after) - tour_.ArcAt(before);
  // A move that pays gains at one of its three cuts at least, and can be found from that cut. So a
  // join that gains too little can be skipped.
  if (opened > limit - static_cast<Cost>(near_.spread / 4)) return;

  Join join{.after = after, .before = before, .opened = opened, .best_change = limit + 1};
  if (after < before) {
    CloseOutside(join);
  } else {
    CloseBetween(join);
  }
  if (join.best_change > limit) return;
  if (join.best_change > 0) KeepIfBest();
  tour_.Swap(join.best, join.best_change, limit);
}

// Seeks the third cut outside the two others. Either a block that begins with the later step moves
// earlier, or one that ends with the earlier step moves later. All short blocks are tried; if one
// cannot pass, no longer one on that side can.
void Annealer::CloseOutside(Join& join) {
  const int after = join.after;
  const int before = join.before;

  int last = tour_.size();
  for (int third = before + 1; third <= std::min(before + kShortBlock, last); ++third) {
    if (!tour_.CanPassEarlier(tour_[third].part, after, before)) last = before;
    if (third <= last) Close(join, third, /*known_valid=*/true);
  }
  int first = 0;
  for (int third = after - 1; third >= std::max(after - kShortBlock, first); --third) {
    if (!tour_.CanPassLater(tour_[third + 1].part, after, before)) first = after;
    if (third >= first) Close(join, third, /*known_valid=*/true);
  }
  if (first == after && last == before) return;
  CloseAtNeighbours(join, [&](int third) {
    return (first <= third && third < after) || (before < third && third <= last);
  });
}

// Seeks the third cut between the two others: that stretch is cut in two, and its halves swap.
void Annealer::CloseBetween(Join& join) {
  const int first = tour_.LastFollower(tour_[join.before + 1].part, join.before + 1, join.after);
  const int last = tour_.FirstLeader(tour_[join.after].part, join.before, join.after - 1) - 1;
  if (first > last) return;
  const int reach = kShortBlock / 2;
  for (int third = first; third <= last; ++third) {
    if (third == first + reach) third = std::max(third, last - reach + 1);
    Close(join, third, /*known_valid=*/false);
  }
  if (last - first >= 2 * reach) {
    CloseAtNeighbours(join, [&](int third) { return first <= third && third <= last; });
  }
}

template <typename Fits>
void Annealer::CloseAtNeighbours(Join& join, Fits fits) {
  const std::vector<Neighbour>& successors = Successors(join.before);
  for (size_t i = 0; i < std::min(kListed, successors.size()); ++i) {
    const int third = tour_.PositionOf(successors[i].part) - 1;
    if (fits(third)) Close(join, third, /*known_valid=*/false);
  }
  const std::vector<Neighbour>& predecessors =
      near_.before[Landscape::Slot(instance_, tour_[join.after + 1].part)];
  for (size_t i = 0; i < std::min(kListed, predecessors.size()); ++i) {
    const int third = tour_.PositionOf(predecessors[i].part);
    if (fits(third)) Close(join, third, /*known_valid=*/false);
  }
  effort_ += 2;
}

[[gnu::always_inline]] inline void Annealer::Close(Join& join, int third, bool known_valid) {
  ++effort_;
  const int after = join.after;
  const int before = join.before;
  Blocks blocks{before, third, after};
  if (after < before)
    blocks = third > before ? Blocks{after, before, third} : Blocks{third, after, before};
  Cost change = join.opened - tour_.ArcAt(third) + tour_.BeyondArcs(blocks);
  if (change >= join.best_change) return;
  change += tour_.Arc(tour_[before], tour_[third + 1]);
  if (change >= join.best_change) return;
  change += tour_.Arc(tour_[third], tour_[after + 1]);
  if (change >= join.best_change || !(known_valid || tour_.CanSwap(blocks))) return;
  join.best = blocks;
  join.best_change = change;
}

int Annealer::PickCutFor(int position) {
  const int part = tour_[position].part;
  const int way = random_.Below(8);
  if (way < 6) {
    const bool follows = way < 3;
    const int other = PickNeighbour(follows ? near_.before[part] : near_.after[part]);
    if (other != kNone) return tour_.PositionOf(other) - (follows ? 0 : 1);
  }
  // Otherwise a cut at any distance, with each order of magnitude equally likely.
  const int reach = 1 << random_.Below(std::bit_width(static_cast<unsigned>(tour_.size())) + 1);
  return std::clamp(position - reach + random_.Below(2 * reach), 0, tour_.size());
}

// Moves one step, or leaves it where it is, and makes its choices afresh.
void Annealer::TryRelocation(Cost limit) {
  const int position = 1 + random_.Below(tour_.size());
  const int cut = PickCutFor(position);
  const Step old = tour_[position];
  const bool stays = cut == position || cut == position - 1;
  const Step from = tour_[stays ? position - 1 : cut];
  const Step to = tour_[stays ? position + 1 : cut + 1];
  const Prices& prices = instance_.prices();
  Cost change = tour_.BeyondArcs(Tour::BlocksOfRelocation(position, cut)) - prices.OfStep(old) -
                tour_.ArcAt(position - 1) - tour_.ArcAt(position);
  if (!stays) change += tour_.Arc(tour_[position - 1], tour_[position + 1]) - tour_.ArcAt(cut);
  effort_ += 4;
  if (change > limit) return;
  if (cut < position ? !tour_.CanPassEarlier(old.part, cut, position - 1)
                     : !tour_.CanPassLater(old.part, position, cut, /*keeps_direction=*/false)) {
    return;
  }

  const Availability& availability = instance_.availability();
  const std::array<int, 2> neighbours_tools = {from.tool == kNone ? old.tool : from.tool,
                                               to.tool == kNone ? old.tool : to.tool};
  std::span<const int> tools = instance_.tools(old.part);
  if (tools[0] == kNone) tools = neighbours_tools;
  Step best;
  Cost least = limit - change + 1;
  for (const Path& path : instance_.rules().parts[old.part].paths) {
    if (!tour_.IsClear(path, cut)) continue;
    for (const int tool : tools) {
      for (const int station : instance_.stations(old.part)) {
        const Step step = MakeStep(old.part, path.direction, tool, station);
        ++effort_;
        if ((stays && step == old) || availability.IsDown(step) != availability.IsDown(old))
          continue;
        const Cost cost = tour_.Arc(from, step) + tour_.Arc(step, to) + prices.OfStep(step);
        if (cost < least || (cost == least && best.part != kNone && random_.Below(2) == 0)) {
          least = cost;
          best = step;
        }
      }
    }
  }
  if (best.part == kNone) return;
  if (change + least > 0) KeepIfBest();
  tour_.Relocate(position, cut, best, change + least, limit);
}

}  // namespace rejig
