#ifndef REJIG_ENGINE_SEARCH_REPAIR_H_
#define REJIG_ENGINE_SEARCH_REPAIR_H_

#include <optional>
#include <vector>

#include "engine/instance/instance.h"
#include "engine/product/sequence.h"

// Ways to make a sequence from another situation fit this one, with little change and no search.

namespace rejig {

// A valid sequence that stays close to the given permutation, with the best choices for it. The
// permutation may name parts that are already in place. Returns nullopt if locating groups lead
// into a dead end.
std::optional<Sequence> Mend(const Instance& instance, const std::vector<int>& permutation);

// The same for an old sequence, whose choices are kept unless others are cheaper.
std::optional<Sequence> Mend(const Instance& instance, Sequence old);

// As Mend, with the given parts moved to the end.
std::optional<Sequence> MendWithTail(const Instance& instance, const Sequence& sequence,
                                     const std::vector<int>& tail);

// Rearranges a valid sequence as an assembler would, who always takes the first step that can start
// at once, or else the one that can start soonest.
Sequence PutOffWaits(const Instance& instance, const Sequence& sequence);

}  // namespace rejig

#endif  // REJIG_ENGINE_SEARCH_REPAIR_H_
