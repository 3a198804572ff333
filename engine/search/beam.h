#ifndef REJIG_ENGINE_SEARCH_BEAM_H_
#define REJIG_ENGINE_SEARCH_BEAM_H_

#include <cstdint>
#include <vector>

#include "engine/base/meter.h"
#include "engine/instance/instance.h"
#include "engine/search/finding.h"
#include "engine/search/landscape.h"

namespace rejig {

struct BeamSettings {
  // States kept in each layer.
  int width = 1;
  // Only sequences that cost at most this are of interest.
  Cost ceiling = kNoArc;
  // If not empty, these parts come last: the ones from the first wait with no known end on.
  std::vector<int> tail;
  // Breaks ties.
  uint64_t seed = 0;
};

// Whether the beam can prove a sequence optimal. It cannot if a wait could have a known end, since
// it only guesses the clock, or if it would need a shortcut that does not hold for the product's
// terms.
bool BeamCanProve(const Instance& instance);

// Takes the finished unit apart layer by layer, keeping the cheapest way to each (set of parts
// still on, step last taken off). Going backwards, obstructions never lead into a dead end. The
// finding is exhaustive, for the given tail, if BeamCanProve holds and no state was dropped.
Finding SearchBeam(const Instance& instance, const Landscape& landscape,
                   const BeamSettings& settings, Meter& meter);

}  // namespace rejig

#endif  // REJIG_ENGINE_SEARCH_BEAM_H_
