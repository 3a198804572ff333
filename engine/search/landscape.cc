#include "engine/search/landscape.h"

#include <algorithm>

#include "engine/search/arc_floors.h"

namespace rejig {
namespace {

// Adds the neighbour, keeping the list sorted and short. Returns the regret that the next one has
// to beat to get in.
Cost Offer(std::vector<Neighbour>& list, Neighbour neighbour) {
  constexpr size_t kLongest = 40;
  list.insert(std::ranges::upper_bound(list, neighbour.regret, {}, &Neighbour::regret), neighbour);
  if (list.size() > kLongest) list.pop_back();
  return list.size() < kLongest ? kNoArc / 2 : list.back().regret;
}

double SmallestWeight(const Instance& instance) {
  const Prices& prices = instance.prices();
  Cost least = kNoArc;
  const Cost turn = prices.term<DirectionChange>().price() + prices.term<SetupChange>().price();
  for (const Cost weight :
       {prices.term<AdjacentStability>().price(), prices.term<SupportStability>().price(),
        prices.term<ToolChange>().price(), turn}) {
    if (weight > 0) least = std::min(least, weight);
  }
  return static_cast<double>(least < kNoArc ? least : std::max<Cost>(1, prices.grain()));
}

Potentials ByPart(const Potentials& by_node, const std::vector<int>& slots) {
  Potentials by_part{std::vector<Cost>(slots.back() + 1), std::vector<Cost>(slots.back() + 1)};
  for (size_t node = 0; node < slots.size(); ++node) {
    by_part.leave[slots[node]] = by_node.leave[node];
    by_part.enter[slots[node]] = by_node.enter[node];
  }
  return by_part;
}

void ListNeighbours(ArcFloors& floors, const Potentials& potentials, const std::vector<int>& slots,
                    Meter& meter, Landscape& landscape) {
  const int nodes = floors.nodes();
  Neighbourhood& near = landscape.near;
  near.before.resize(slots.back() + 1);
  near.after.resize(slots.back() + 1);
  landscape.far_regret.assign(slots.back() + 1, kNoArc / 2);
  // Without noise, the same few parts would win every tie.
  const double noise_unit = near.spread / 1024 / 256;
  for (int from = 0; from < nodes && meter.Spend(nodes / 2 + 64); ++from) {
    const std::span<const Cost> costs = floors.Row(from);
    Cost row_bar = kNoArc / 2;
    for (int to = 0; to < nodes; ++to) {
      Cost& column_bar = landscape.far_regret[slots[to]];
      const auto noise = static_cast<Cost>(noise_unit * (((from * 4099 + to) * 0x9e3779b1U) >> 24));
      const Cost regret = costs[to] - potentials.leave[from] - potentials.enter[to] - noise;
      if (regret < row_bar && to < nodes - 1)
        row_bar = Offer(near.after[slots[from]], {slots[to], regret});
      if (regret < column_bar && from < nodes - 1) {
        column_bar = Offer(near.before[slots[to]], {slots[from], regret});
      }
    }
  }
}

}  // namespace

std::optional<Landscape> AnalyzeLandscape(const Instance& instance, Meter& meter) {
  const int64_t allowance = meter.ExpectedLeft() / 16;
  ArcFloors floors(instance);
  const Potentials bounding = FindBoundingPotentials(floors, allowance, meter);
  Landscape landscape;
  Regrets regrets = SampleRegrets(floors, bounding, meter);
  if (regrets.least == 0) regrets.least = regrets.usual = SmallestWeight(instance);
  landscape.near.spread = regrets.usual;
  const Potentials guiding = floors.keeps_rows()
                                 ? Soften(floors, bounding, regrets.least / 2, allowance / 2, meter)
                                 : bounding;
  if (floors.keeps_rows() && SuitsBranching(instance)) {
    landscape.relaxation = Relax(floors, bounding, static_cast<Cost>(4 * regrets.usual), meter);
  }

  std::vector<int> slots = instance.rules().left;
  slots.push_back(Landscape::Slot(instance, kNone));
  ListNeighbours(floors, guiding, slots, meter, landscape);
  if (meter.exhausted()) return std::nullopt;

  landscape.bounding = ByPart(bounding, slots);
  landscape.guiding = ByPart(guiding, slots);
  landscape.near.potentials = landscape.bounding;
  for (const int part : instance.rules().left) {
    landscape.near.potentials.leave[part] -= floors.OwnFloor(part);
  }
  landscape.near.potentials.leave.back() -=
      std::ranges::max(instance.starting_points(), {}, &StartingPoint::cost).cost;
  const auto waiting = std::ranges::count_if(instance.rules().left,
                                             [&](int part) { return instance.MustWait(part); });
  landscape.lower_bound = bounding.Total() + WaitFloor(instance, static_cast<int>(waiting), 0);
  return landscape;
}

Neighbourhood QuickNeighbourhood(const Instance& instance) {
  const size_t slots = instance.problem().size() + 1;
  Neighbourhood near{.potentials = {std::vector<Cost>(slots), std::vector<Cost>(slots)},
                     .spread = SmallestWeight(instance)};
  near.before.resize(slots);
  near.after.resize(slots);
  const Sequence& previous = instance.previous();
  for (size_t i = 1; i < previous.size(); ++i) {
    near.before[previous[i].part].push_back({previous[i - 1].part, 0});
    near.after[previous[i - 1].part].push_back({previous[i].part, 0});
  }
  constexpr size_t kMostListed = 16;
  for (const int part : instance.rules().left) {
    for (const int other : instance.prices().connections().Of(part)) {
      // Skip parts that are in place, which have no paths.
      if (instance.rules().parts[other].paths.empty()) continue;
      if (near.before[part].size() == kMostListed) break;
      near.before[part].push_back({other, 0});
      near.after[part].push_back({other, 0});
    }
  }
  return near;
}

Cost WaitFloor(const Instance& instance, int count, int later) {
  if (count == 0) return 0;
  // Each place nearer the end is cheaper by the same amount.
  const int last = instance.problem().size() - 1 - later;
  return count * (instance.Wait(last) + instance.Wait(last - count + 1)) / 2 +
         count * instance.prices().lost_step_penalty();
}

}  // namespace rejig
