#ifndef REJIG_ENGINE_SCHEDULE_FUTURES_POLICY_H_
#define REJIG_ENGINE_SCHEDULE_FUTURES_POLICY_H_

#include <cstdint>
#include <vector>

// A policy says what to start, whatever happens. Whenever something changes, the most urgent step
// that can start is started, unless it gives way to a more urgent one that is about to be ready.

namespace rejig::futures {

// One unit's share of a policy. Urgencies are in minutes.
struct UnitPolicy {
  // By part.
  std::vector<float> urgencies;
  // Added to every urgency of the unit.
  float lead = 0;
  // A change of tool or direction lowers a step's urgency by this many times the change's minutes.
  float change_weight = 0;
  // A step gives way to another that it would hold up, if the other is more urgent by `margin`, and
  // should be able to start within `patience` times the first step's length.
  float patience = 0;
  float margin = 0;
  // How many futures the policy has been trained on.
  int64_t lessons = 0;
};

// By unit.
using Policy = std::vector<UnitPolicy>;

}  // namespace rejig::futures

#endif  // REJIG_ENGINE_SCHEDULE_FUTURES_POLICY_H_
