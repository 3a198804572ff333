#ifndef REJIG_ENGINE_DISASSEMBLY_PEEL_H_
#define REJIG_ENGINE_DISASSEMBLY_PEEL_H_

#include <optional>
#include <vector>

#include "engine/base/meter.h"
#include "engine/product/rules.h"
#include "engine/product/sequence.h"

// Valid permutations come from taking the finished unit apart. Removing a part never obstructs
// another, so only locating groups can lead that into a dead end.

namespace rejig {

// A valid permutation of the parts left, as close to `guide` as the rules allow: the guide itself
// if that is valid. The guide may name other parts, and leave some out. Returns nullopt on a dead
// end.
std::optional<std::vector<int>> PeelAlong(const Rules& rules, const std::vector<int>& guide);

struct Peeling {
  // Unset if there is none, or none was found.
  std::optional<std::vector<int>> permutation;
  // If it is proven that there is no permutation: the parts that could not be taken apart.
  std::vector<int> stuck;
};

// As PeelAlong, but it backs out of dead ends for as long as the meter allows.
Peeling PeelThoroughly(const Rules& rules, const std::vector<int>& guide, Meter& meter);

std::vector<int> PartsOf(const Sequence& sequence);

}  // namespace rejig

#endif  // REJIG_ENGINE_DISASSEMBLY_PEEL_H_
