#ifndef REJIG_ENGINE_METHODS_RESOURCE_GA_H_
#define REJIG_ENGINE_METHODS_RESOURCE_GA_H_

#include "engine/methods/trial.h"
#include "engine/parameters/method_settings.h"

// Sun, Li, Zhang and Zhao's genetic algorithm for planning under resource constraints.

namespace rejig::methods {

void RunResourceGa(const MethodSettings& settings, Trial& trial);

// Linear ranking: rank i of n, counted from 1, has the chance 2(n - i) / (n(n - 1)). Returns i - 1.
int DrawRank(int population, Random& random);

// The child has the donor's genes in [begin, end). From `end` on, and round, it has the others in
// the order in which the parent has them from `end` on.
Order OrderCrossover(const Order& parent, const Order& donor, int begin, int end);

// Exchanges the genes at two different positions.
void SwapMutation(Order& order, Random& random);

}  // namespace rejig::methods

#endif  // REJIG_ENGINE_METHODS_RESOURCE_GA_H_
