#ifndef REJIG_ENGINE_METHODS_FRUIT_FLY_H_
#define REJIG_ENGINE_METHODS_FRUIT_FLY_H_

#include <vector>

#include "engine/methods/method_run.h"
#include "engine/parameters/method_settings.h"

// Yuan, Chang, Xu and Gu's fruit fly optimisation for several stations.

namespace rejig::methods {

void RunFruitFly(const MethodSettings& settings, MethodRun& run);

// Exchanges two parts so that precedence still holds, if a few tries find such a pair.
void SmellSwap(Permutation& permutation, const Rules& rules, Random& random);

// IPOX. Parts for which `learnt` is set stand where the leader has them. The others fill the gaps,
// arranged as in `own`.
Permutation Ipox(const Permutation& own, const Permutation& leader,
                 const std::vector<char>& learnt);

// MPX. Parts for which `learnt` is set take the leader's station. All three are indexed by part.
std::vector<int> Mpx(std::vector<int> own, const std::vector<int>& leader,
                     const std::vector<char>& learnt);

}  // namespace rejig::methods

#endif  // REJIG_ENGINE_METHODS_FRUIT_FLY_H_
