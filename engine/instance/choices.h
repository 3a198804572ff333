#ifndef REJIG_ENGINE_INSTANCE_CHOICES_H_
#define REJIG_ENGINE_INSTANCE_CHOICES_H_

#include <vector>

#include "engine/instance/instance.h"
#include "engine/product/sequence.h"

namespace rejig {

// Chooses the cheapest directions, tools and stations for a permutation of all the parts left. A
// part whose every path is obstructed in that permutation may get any of its directions. `wishes`,
// if given, fixes some choices: it has a step for each position, with kNone for each open choice.
Sequence ChooseSteps(const Instance& instance, const std::vector<int>& permutation,
                     const Sequence& wishes = {});

// Whether a sequence of all the parts left keeps every rule, with choices that its parts allow.
bool KeepsRules(const Instance& instance, const Sequence& sequence);

}  // namespace rejig

#endif  // REJIG_ENGINE_INSTANCE_CHOICES_H_
