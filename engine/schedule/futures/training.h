#ifndef REJIG_ENGINE_SCHEDULE_FUTURES_TRAINING_H_
#define REJIG_ENGINE_SCHEDULE_FUTURES_TRAINING_H_

#include <cstddef>
#include <vector>

#include "engine/schedule/futures/sampler.h"

// Finds good policies. Each call ends when the sampler's budget does, if not before.

namespace rejig::futures {

// Plays the policies in the same futures, and returns the index of the best. The first policy wins
// unless another beats it by more than the noise.
size_t Race(Sampler& sampler, const std::vector<Policy>& policies);

// Improves the policy by an evolution strategy. Each future is played twice, with all the policy's
// figures nudged at random one way and then the other, and they move towards the better side. One
// pair of plays thus says a little about every figure, where trying one change at a time would
// drown in the noise. Units of one product share their nudges, and so learn from each other.
void Train(Sampler& sampler, Policy& policy);

}  // namespace rejig::futures

#endif  // REJIG_ENGINE_SCHEDULE_FUTURES_TRAINING_H_
