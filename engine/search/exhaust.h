#ifndef REJIG_ENGINE_SEARCH_EXHAUST_H_
#define REJIG_ENGINE_SEARCH_EXHAUST_H_

#include <cstdint>

#include "engine/base/meter.h"
#include "engine/instance/instance.h"
#include "engine/search/finding.h"
#include "engine/search/landscape.h"

namespace rejig {

// Beyond this many parts left, going through every permutation is hopeless.
inline constexpr int kMostExhaustedParts = 64;

// Tries every permutation going forwards, with the true clock and no shortcut in pricing. It is the
// proof for small instances that the beam cannot prove. Gives up, with `exhaustive` unset, after
// `allowance` evaluations.
Finding Exhaust(const Instance& instance, const Landscape& landscape, Cost ceiling,
                int64_t allowance, Meter& meter);

}  // namespace rejig

#endif  // REJIG_ENGINE_SEARCH_EXHAUST_H_
