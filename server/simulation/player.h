#ifndef REJIG_SERVER_SIMULATION_PLAYER_H_
#define REJIG_SERVER_SIMULATION_PLAYER_H_

#include <functional>

#include "absl/status/statusor.h"
#include "rejig/v1/schedule.pb.h"
#include "server/simulation/policy.h"
#include "server/simulation/shift.h"

namespace rejig::simulation {

struct PlayOptions {
  Policy policy = Policy::kRejig;
  // For each replan. Hindsight plans once, and gets a hundred times as much.
  SearchLimits search;
  // Like the daemon's setting for learning.
  bool learns = true;
  // Sees every plan that is published, and the floor just afterwards.
  std::function<void(const v1::Plan&, const Floor&)> on_plan;
  // Called with the share of the steps that are done.
  std::function<void(double)> on_progress;
};

struct Run {
  // Every step is done, and has its real times.
  v1::Schedule schedule;
  // From each order's release to its finish.
  absl::Duration mean_lead_time;
  absl::Duration finish;
  // The time with no step under way at a station, up to that station's last step, summed over the
  // stations.
  absl::Duration waiting;
  // Changes of tool or of direction, between one step of a unit and the next.
  int changeovers = 0;
  // Times that a station's next step was replaced by another without having been started.
  int screen_changes = 0;
  // The orders that had a forecast at their release, and those that were finished by its median and
  // by its 90% time.
  int forecasts = 0;
  int within_median = 0;
  int promises_kept = 0;
};

// Plays the shift through the daemon's own handlers, floor and replanner, on a fake clock. With a
// budget of evaluations, one seed gives one run. FAILED_PRECONDITION if the orders cannot be
// finished.
absl::StatusOr<Run> Play(const Shift& shift, const PlayOptions& options);

}  // namespace rejig::simulation

#endif  // REJIG_SERVER_SIMULATION_PLAYER_H_
