#include "engine/search/anneal.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <utility>

namespace rejig {
namespace {

constexpr int kDraws = 1024;

// Evenly spaced quantiles of the exponential distribution, which spare a logarithm for each move.
const std::array<double, kDraws> kExponential = [] {
  std::array<double, kDraws> draws{};
  for (int i = 0; i < kDraws; ++i) draws[i] = -std::log((i + 0.5) / kDraws);
  return draws;
}();

}  // namespace

Annealer::Annealer(const Instance& instance, const Neighbourhood& near, Random& random,
                   Meter& meter)
    : instance_(instance), near_(near), random_(random), meter_(meter), tour_(instance) {}

Sequence Annealer::Run(const Sequence& start, const Cooling& cooling) {
  best_ = start;
  if (start.size() < 2) return best_;
  tour_.Load(start);
  best_change_ = 0;
  const int64_t began = meter_.spent();
  const int relocations = 8;
  while (meter_.spent() - began < cooling.evaluations && !meter_.exhausted()) {
    const double progress =
        static_cast<double>(meter_.spent() - began) / static_cast<double>(cooling.evaluations);
    const double temperature =
        near_.gap * cooling.from * std::pow(cooling.to / cooling.from, progress);
    for (int move = 0; move < 32; ++move) {
      const auto limit = static_cast<Cost>(temperature * kExponential[random_.Below(kDraws)]);
      if (move < relocations) {
        TryRelocation(limit);
      } else {
        TryJoin(limit);
      }
    }
    meter_.Spend(std::exchange(effort_, 0) + tour_.TakeEffort());
  }
  KeepIfBest();
  return best_;
}

void Annealer::KeepIfBest() {
  if (tour_.change() >= best_change_) return;
  best_change_ = tour_.change();
  tour_.CopyTo(best_);
}

// Favours the front of the list.
int Annealer::PickNeighbour(const std::vector<Neighbour>& list) {
  if (list.empty()) return kNone;
  const int count = std::min(static_cast<int>(list.size()), 16);
  return list[random_.Below(1 + random_.Below(count))].part;
}

// Puts the step that stands after cut `before` directly behind the one at cut `after`. That leaves
// two loose ends, which a third cut ties up.
void Annealer::TryJoin(Cost limit) {
  const int size = tour_.size();
  const int after = random_.Below(size + 1);
  const int part =
      PickNeighbour(near_.after[after == 0 ? near_.after.size() - 1 : tour_[after].part]);
  const int before = (part == kNone ? 1 + random_.Below(size) : tour_.PositionOf(part)) - 1;
  effort_ += 2;
  if (before == after || before + 1 == after) return;
  const Cost opened =
      tour_.Arc(tour_[after], tour_[before + 1]) - tour_.ArcAt(after) - tour_.ArcAt(before);
  if (opened > limit + 1.0 * near_.gap) return;

  Closing best{.change = limit + 1};
  const bool forward = after < before;
  const int reach = 6;
  // Short blocks: one that begins with the later step, or one that ends with the earlier.
  int third = before + 1;
  const int last_third = std::min(before + reach, forward ? size : after - 1);
  for (; third <= last_third; ++third) {
    if (forward && !tour_.CanPassEarlier(tour_[third].part, after, before)) break;
    Close(after, before, third, opened, forward, best);
  }
  const bool blocked_late = third <= last_third;
  const int first_third = std::max(after - reach, forward ? 0 : before + 1);
  for (third = after - 1; third >= first_third; --third) {
    if (forward && !tour_.CanPassLater(tour_[third + 1].part, after, before)) break;
    Close(after, before, third, opened, forward, best);
  }
  const bool blocked_early = third >= first_third;

  // Long blocks: the third cut is where one of the loose ends has a likely neighbour.
  const auto close_long = [&](int cut) {
    const bool fits = forward ? (cut > before && !blocked_late) || (cut < after && !blocked_early)
                              : before < cut && cut < after;
    if (fits) Close(after, before, cut, opened, false, best);
  };
  if (!blocked_late || !blocked_early) {
    const size_t kListed = 6;
    const auto& successors = near_.after[before == 0 ? near_.after.size() - 1 : tour_[before].part];
    for (size_t i = 0; i < std::min(kListed, successors.size()); ++i) {
      close_long(tour_.PositionOf(successors[i].part) - 1);
    }
    const auto& predecessors = near_.before[Landscape::Slot(instance_, tour_[after + 1].part)];
    for (size_t i = 0; i < std::min(kListed, predecessors.size()); ++i) {
      close_long(tour_.PositionOf(predecessors[i].part));
    }
    effort_ += 2;
  }
  if (!best.found) return;
  if (best.change > 0) KeepIfBest();
  tour_.Swap(best.blocks, best.change, limit);
}

inline void Annealer::Close(int after, int before, int third, Cost opened, bool known_valid,
                            Closing& best) {
  ++effort_;
  Blocks blocks{before, third, after};
  if (after < before)
    blocks = third > before ? Blocks{after, before, third} : Blocks{third, after, before};
  Cost change = opened - tour_.ArcAt(third) + tour_.BeyondArcs(blocks) +
                tour_.Arc(tour_[before], tour_[third + 1]);
  if (change >= best.change) return;
  change += tour_.Arc(tour_[third], tour_[after + 1]);
  if (change < best.change && (known_valid || tour_.CanSwap(blocks))) best = {blocks, change, true};
}

int Annealer::PickCutFor(int position) {
  const int part = tour_[position].part;
  const int way = random_.Below(8);
  if (way < 6) {
    const bool follows = way < 3;
    const int other = PickNeighbour(follows ? near_.before[part] : near_.after[part]);
    if (other != kNone) return tour_.PositionOf(other) - (follows ? 0 : 1);
  }
  // Any distance, each order of magnitude as often as the next.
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
  Cost change = tour_.BeyondArcs(Tour::BlocksOfRelocation(position, cut)) - prices.Station(old) -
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
        const Cost cost = tour_.Arc(from, step) + tour_.Arc(step, to) + prices.Station(step);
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
