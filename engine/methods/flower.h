#ifndef REJIG_ENGINE_METHODS_FLOWER_H_
#define REJIG_ENGINE_METHODS_FLOWER_H_

#include <vector>

#include "engine/methods/method_run.h"
#include "engine/parameters/method_settings.h"

// Zhang, Lu, Song, Liu, Yang and Sang's improved flower pollination algorithm.

namespace rejig::methods {

void RunFlower(const MethodSettings& settings, MethodRun& run);

// A permutation with the parts left numbered 1 to n, on which the method does arithmetic.
using Pollen = std::vector<int>;

// n + 1 - x for each x.
Pollen Opposite(Pollen pollen);

// Adds factor x |a - b|, element by element. The sum is seldom a permutation.
void AddGap(Pollen& sum, const std::vector<int>& factors, const Pollen& a, const Pollen& b);

// `step` times whole Levy flights, by Mantegna's algorithm: mostly 0, and now and then large.
std::vector<int> LevySteps(int count, double lambda, int step, Random& random);

// Puts a random number from 1 to n in place of each that is larger.
void RedrawOverflow(Pollen& pollen, Random& random);

// Clears every copy of a repeated number, and fills the gaps with the missing numbers as `ranking`
// lists them. `ranking` has every number. The result is a permutation.
void RepairRepeats(Pollen& pollen, const Pollen& ranking);

// Swaps five random pairs.
void MutatePollen(Pollen& pollen, Random& random);

}  // namespace rejig::methods

#endif  // REJIG_ENGINE_METHODS_FLOWER_H_
