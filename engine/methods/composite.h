#ifndef REJIG_ENGINE_METHODS_COMPOSITE_H_
#define REJIG_ENGINE_METHODS_COMPOSITE_H_

#include "engine/methods/method_run.h"
#include "engine/parameters/method_settings.h"

// Liu, Liu, Liu and Li's composite algorithm: reasoning, then a GA, then an ant colony.

namespace rejig::methods {

void RunComposite(const MethodSettings& settings, MethodRun& run);

// Keeps the first `kept` parts of a valid permutation, and draws each further one from those that
// the conditions allow. The result is valid; only a dead end can change the parts that were kept.
Permutation RegrowSuffix(const Permutation& permutation, int kept, MethodRun& run);

}  // namespace rejig::methods

#endif  // REJIG_ENGINE_METHODS_COMPOSITE_H_
