#ifndef REJIG_ENGINE_METHODS_COMPOSITE_H_
#define REJIG_ENGINE_METHODS_COMPOSITE_H_

#include "engine/methods/trial.h"
#include "engine/parameters/method_settings.h"

// Liu, Liu, Liu and Li's composite algorithm: reasoning, then a GA, then an ant colony.

namespace rejig::methods {

void RunComposite(const MethodSettings& settings, Trial& trial);

// Keeps the first `kept` parts of a valid order, and draws each further one from those that the
// conditions allow. The result is valid; only a dead end can change the parts that were kept.
Order RegrowSuffix(const Order& order, int kept, Trial& trial);

}  // namespace rejig::methods

#endif  // REJIG_ENGINE_METHODS_COMPOSITE_H_
