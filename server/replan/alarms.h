#ifndef REJIG_SERVER_REPLAN_ALARMS_H_
#define REJIG_SERVER_REPLAN_ALARMS_H_

#include <vector>

#include "engine/planner/floor_planner.h"
#include "rejig/v1/plan.pb.h"

namespace rejig {

// When an order's plan will go stale if nothing is reported, and why.
struct Alarm {
  Millis time = schedule::kNever;
  v1::CauseKind kind = v1::CAUSE_KIND_TIME_PASSED;
};

// An alarm for each of the floor's units.
std::vector<Alarm> AlarmsOf(const FloorPlan& floor);

}  // namespace rejig

#endif  // REJIG_SERVER_REPLAN_ALARMS_H_
