#ifndef REJIG_ENGINE_SEARCH_LANDSCAPE_H_
#define REJIG_ENGINE_SEARCH_LANDSCAPE_H_

#include <optional>
#include <vector>

#include "engine/base/meter.h"
#include "engine/instance/instance.h"
#include "engine/search/branch.h"
#include "engine/search/potentials.h"

namespace rejig {

struct Neighbour {
  int part;
  // The least that the arc costs beyond its guiding potentials.
  Cost regret;
};

// Where the local search looks for moves: each part's likely predecessors and successors, best
// first. The lists are indexed by Landscape::Slot.
struct Neighbourhood {
  std::vector<std::vector<Neighbour>> before;
  std::vector<std::vector<Neighbour>> after;
  // No arc costs less than its two potentials, even with its steps' own costs left out.
  Potentials potentials;
  // What a likely but not ideal neighbour costs extra: the unit of temperature.
  double spread = 1;
};

// What can be known of an instance's costs before searching it. Immutable, so islands share it.
struct Landscape {
  // A part's index in the tables here. The last slot, for kNone, stands for the sequence's two
  // ends.
  static int Slot(const Instance& instance, int part) {
    return part == kNone ? instance.problem().size() : part;
  }

  Neighbourhood near;
  // By part: a floor for the regret of any arc into it from a part that is not in its `before`
  // list.
  std::vector<Cost> far_regret;
  // `bounding` gives lower bounds, so it is safe for pruning. `guiding` gives better estimates.
  Potentials bounding;
  Potentials guiding;
  // Empty unless branch and bound suits the instance.
  Relaxation relaxation;
  // No sequence costs less.
  Cost lower_bound = 0;
};

// Takes time quadratic in the parts left. Returns nullopt if the meter runs out.
std::optional<Landscape> AnalyzeLandscape(const Instance& instance, Meter& meter);

// A neighbourhood made from the connections and the previous plan alone, in linear time.
Neighbourhood QuickNeighbourhood(const Instance& instance);

// The least that `count` parts cost in waits and lost steps if each must wait, and `later` steps
// come after them all.
Cost WaitFloor(const Instance& instance, int count, int later);

}  // namespace rejig

#endif  // REJIG_ENGINE_SEARCH_LANDSCAPE_H_
