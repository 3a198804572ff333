#ifndef REJIG_SERVER_REPLAN_FORECASTS_H_
#define REJIG_SERVER_REPLAN_FORECASTS_H_

#include <optional>

#include "rejig/v1/plan.pb.h"
#include "server/replan/job.h"

// Says how sure a finish time is.

namespace rejig {

// The forecast for the job's order with that index. It comes from the floor's sampled finishes if
// there are any. Otherwise it is the last forecast, shifted as far as the planned finish has moved.
std::optional<v1::Forecast> ForecastFor(const Job& job, const FloorPlan& floor, int index);

// Whether a fresh forecast differs from that of the plan in force by more than chance would
// explain.
bool IsWorthShowing(const std::optional<v1::Forecast>& fresh, const PublishedPlan& shown,
                    absl::Time now);

}  // namespace rejig

#endif  // REJIG_SERVER_REPLAN_FORECASTS_H_
