#ifndef REJIG_ENGINE_SEARCH_POTENTIALS_H_
#define REJIG_ENGINE_SEARCH_POTENTIALS_H_

#include <numeric>
#include <vector>

#include "engine/base/meter.h"
#include "engine/search/arc_floors.h"

namespace rejig {

// A price for leaving each node and one for entering it. Every sequence pays each exactly once, so
// an arc's cost less its two prices says better than its cost how much it is to be regretted.
struct Potentials {
  std::vector<Cost> leave;
  std::vector<Cost> enter;

  Cost Total() const {
    return std::reduce(leave.begin(), leave.end()) + std::reduce(enter.begin(), enter.end());
  }
};

// Prices that no arc undercuts, so their sum is a lower bound. Given the allowance in evaluations,
// they solve the assignment problem. Meaningless if the meter runs out.
Potentials FindBoundingPotentials(ArcFloors& floors, int64_t allowance, Meter& meter);

// The scale of an instance's costs, from the arcs that have any regret. Both 0 if none has.
struct Regrets {
  // Of a typical node: its least regret, and the mean over its likely neighbours.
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
