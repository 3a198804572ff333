#ifndef REJIG_ENGINE_SEARCH_POTENTIALS_H_
#define REJIG_ENGINE_SEARCH_POTENTIALS_H_

#include <numeric>
#include <vector>

#include "engine/base/meter.h"
#include "engine/search/arc_floors.h"

namespace rejig {

// A price for leaving each node and one for entering it. Every sequence pays each price exactly
// once. An arc's regret is its cost less its two prices, and says better than the cost alone how
// poor a choice the arc is.
struct Potentials {
  std::vector<Cost> leave;
  std::vector<Cost> enter;

  Cost Total() const {
    return std::reduce(leave.begin(), leave.end()) + std::reduce(enter.begin(), enter.end());
  }
};

// Prices under which no arc has a negative regret, so their total is a lower bound. If `allowance`
// evaluations are enough, they solve the assignment problem. Meaningless if the meter runs out.
Potentials FindBoundingPotentials(ArcFloors& floors, int64_t allowance, Meter& meter);

// The scale of an instance's costs, judged from the arcs with a regret above 0. Both figures are 0
// if there is no such arc.
struct Regrets {
  // For the median node: its least regret, and the mean regret of its likely neighbours.
  double least = 0;
  double usual = 0;
};
Regrets SampleRegrets(ArcFloors& floors, const Potentials& potentials, Meter& meter);

// Shifts the prices until, with arcs weighted by exp(-regret / temperature), each node has a total
// weight of 1 in and out. A part with few good neighbours then has first call on them.
Potentials Soften(ArcFloors& floors, Potentials potentials, double temperature, int64_t allowance,
                  Meter& meter);

}  // namespace rejig

#endif  // REJIG_ENGINE_SEARCH_POTENTIALS_H_
