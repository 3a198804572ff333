#ifndef REJIG_ENGINE_SEARCH_BRANCH_H_
#define REJIG_ENGINE_SEARCH_BRANCH_H_

#include <cstdint>
#include <vector>

#include "engine/base/meter.h"
#include "engine/base/random.h"
#include "engine/instance/instance.h"
#include "engine/search/arc_floors.h"
#include "engine/search/finding.h"
#include "engine/search/potentials.h"

// Branch and bound on the assignment problem. Where changeovers are all that costs and precedence
// is scarce, the best assignment is only a few exchanges from the best sequence, which neither the
// beam nor the local search can see.

namespace rejig {

// The arcs that a good sequence could use, between the nodes of ArcFloors.
struct Relaxation {
  struct Arc {
    int to;
    Cost regret;
  };
  // By node, least regret first.
  std::vector<std::vector<Arc>> arcs;
  // A sequence costs this plus the regrets of its arcs.
  Cost base = 0;
  // Every arc with no more regret than this is listed.
  Cost listed = 0;
};

// Whether the arcs' floors are the whole cost, precedence is the only rule, and there is little of
// it.
bool SuitsBranching(const Instance& instance);

Relaxation Relax(ArcFloors& floors, const Potentials& potentials, Cost most_regret, Meter& meter);

// Searches depth first for sequences that cost at most `ceiling`, for up to `allowance`
// evaluations.
Finding Branch(const Instance& instance, const Relaxation& relaxation, Cost ceiling,
               int64_t allowance, Random& random, Meter& meter);

}  // namespace rejig

#endif  // REJIG_ENGINE_SEARCH_BRANCH_H_
