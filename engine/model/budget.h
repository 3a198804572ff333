#ifndef REJIG_ENGINE_MODEL_BUDGET_H_
#define REJIG_ENGINE_MODEL_BUDGET_H_

// Programs outside the project include this header to get Budget.
#include "engine/base/budget.h"

#endif  // REJIG_ENGINE_MODEL_BUDGET_H_
