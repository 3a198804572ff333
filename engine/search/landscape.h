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

// Where a local search looks for moves. Lists are by part, best first; see Landscape::Slot.
struct Neighbourhood {
  std::vector<std::vector<Neighbour>> before;
  std::vector<std::vector<Neighbour>> after;
  // No arc undercuts them, whatever its steps' own costs.
  Potentials potentials;
  // What a likely but not ideal neighbour costs extra: the unit of temperature.
  double spread = 1;
};

// What can be known of an instance's costs before searching it. Immutable, so islands share it.
struct Landscape {
  // Tables are by part. Their last slot stands for the ends of the sequence.
  static int Slot(const Instance& instance, int part) {
    return part == kNone ? instance.problem().size() : part;
  }

  Neighbourhood near;
  // No arc into a part from outside its `before` list has less regret.
  std::vector<Cost> far_regret;
  // Valid for pruning, and better for guessing.
  Potentials bounding;
  Potentials guiding;
  // Empty unless branch and bound suits the instance.
  Relaxation relaxation;
  // No sequence costs less.
  Cost lower_bound = 0;
};

// Takes time in the square of the parts left. Nothing if the meter runs out.
std::optional<Landscape> AnalyzeLandscape(const Instance& instance, Meter& meter);

// From connections and the previous plan alone, in linear time.
Neighbourhood QuickNeighbourhood(const Instance& instance);

// The least that `count` parts cost in waits and lost steps if each must wait, and `later` steps
// come after them all.
Cost WaitFloor(const Instance& instance, int count, int later);

}  // namespace rejig

#endif  // REJIG_ENGINE_SEARCH_LANDSCAPE_H_
