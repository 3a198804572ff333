#ifndef REJIG_ENGINE_METHODS_RESOURCE_GA_H_
#define REJIG_ENGINE_METHODS_RESOURCE_GA_H_

#include "engine/methods/method_run.h"
#include "engine/parameters/method_settings.h"

// Sun, Li, Zhang and Zhao's genetic algorithm for planning under resource constraints.

namespace rejig::methods {

void RunResourceGa(const MethodSettings& settings, MethodRun& run);

// Linear ranking: rank i of n, counted from 1, has the chance 2(n - i) / (n(n - 1)). Returns i - 1.
int DrawRank(int population, Random& random);

// The child has the donor's genes in [begin, end). The other genes fill the rest from `end` on,
// wrapping round, as they come in the parent from `end` on.
Permutation OrderCrossover(const Permutation& parent, const Permutation& donor, int begin, int end);

// Exchanges the genes at two different positions.
void SwapMutation(Permutation& permutation, Random& random);

}  // namespace rejig::methods

#endif  // REJIG_ENGINE_METHODS_RESOURCE_GA_H_
