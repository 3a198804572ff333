#ifndef REJIG_ENGINE_SCHEDULE_FUTURES_RULES_H_
#define REJIG_ENGINE_SCHEDULE_FUTURES_RULES_H_

#include <vector>

#include "engine/schedule/futures/rollout.h"
#include "engine/schedule/timetable.h"

// Policies that need no training.

namespace rejig::futures {

// Serves the orders by rank. Within an order, a step's urgency is its longest remaining path, less
// 30 times the minutes of any change of tool or direction. No step gives way to another.
Policy PlainRule(const FlatShop& flat);

// A step's urgency is its longest remaining path, reckoned back from when its unit should be
// finished. Steps give way to more urgent ones, and those that need a frail resource go early: each
// minute of expected waiting counts as `caution` minutes of path.
Policy PatientRule(const FlatShop& flat, Rollout& rollout, float caution);

// Reckons the units' leads anew, from when they are finished if all goes as planned.
Policy WithFreshLeads(const FlatShop& flat, Rollout& rollout, Policy policy);

// Keeps to a schedule, which has a timetable for each unit, as far as events allow.
Policy FollowSchedule(const FlatShop& flat,
                      const std::vector<const schedule::Timetable*>& timetables);

}  // namespace rejig::futures

#endif  // REJIG_ENGINE_SCHEDULE_FUTURES_RULES_H_
