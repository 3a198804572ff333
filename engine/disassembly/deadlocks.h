#ifndef REJIG_ENGINE_DISASSEMBLY_DEADLOCKS_H_
#define REJIG_ENGINE_DISASSEMBLY_DEADLOCKS_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/meter.h"
#include "engine/product/names.h"
#include "engine/product/rules.h"

// Says in words why rules admit no permutation.

namespace rejig {

// One message for each precedence cycle. Removes the cycles, so that other checks can follow.
std::vector<std::string> BreakCycles(Rules& rules, const Names& parts);

// One message for each set of parts that wall each other in, whatever the locating groups say.
std::vector<std::string> FindWalls(const Rules& rules, const Names& parts);

// A valid permutation close to `guide`. FAILED_PRECONDITION names the parts at fault if there is
// none; DEADLINE_EXCEEDED means that the meter ran out first.
absl::StatusOr<std::vector<int>> FindPermutation(const Rules& rules, const Names& parts,
                                                 const std::vector<int>& guide, Meter& meter);

// What FindPermutation may spend where the caller has given no budget: a few tenths of a second.
inline Meter PatientMeter() { return Meter({.evaluations = 30'000'000}); }

}  // namespace rejig

#endif  // REJIG_ENGINE_DISASSEMBLY_DEADLOCKS_H_
