#ifndef REJIG_SERVER_SIMULATION_SIMULATOR_H_
#define REJIG_SERVER_SIMULATION_SIMULATOR_H_

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "server/simulation/policies.h"
#include "server/simulation/scenario.h"

namespace rejig::simulation {

struct Work {
  int station = 0;
  std::string order_id;
  v1::Step step;
  absl::Time from;
  absl::Time until;
};

struct Run {
  // In the order of starting.
  std::vector<Work> work;
  // Summed over the stations, each up to its last step.
  absl::Duration waiting;
  absl::Duration finish;
  // Of tool or of direction, between one step at a station and the next.
  int changeovers = 0;
  // Times that a station's next step was replaced by another without having been started.
  int screen_changes = 0;
};

// Sees every published plan, with the work that has been started so far.
using Observer = std::function<void(const v1::Plan&, const std::vector<Work>&)>;

// Plays the scenario through the daemon's own handlers, floor and replanner, on a fake clock. Each
// station starts the step that it is offered as soon as it is free. A seed gives one run.
absl::StatusOr<Run> Simulate(const Scenario& scenario, Policy policy, uint64_t seed,
                             const Observer& observer = nullptr);

}  // namespace rejig::simulation

#endif  // REJIG_SERVER_SIMULATION_SIMULATOR_H_
