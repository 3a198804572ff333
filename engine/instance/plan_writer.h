#ifndef REJIG_ENGINE_INSTANCE_PLAN_WRITER_H_
#define REJIG_ENGINE_INSTANCE_PLAN_WRITER_H_

#include "engine/instance/instance.h"
#include "engine/product/sequence.h"
#include "rejig/v1/plan.pb.h"

namespace rejig {

// Spells a sequence out as a Plan, done work first, with its states, times and score.
v1::Plan WritePlan(const Instance& instance, const Sequence& sequence);

}  // namespace rejig

#endif  // REJIG_ENGINE_INSTANCE_PLAN_WRITER_H_
