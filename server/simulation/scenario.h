#ifndef REJIG_SERVER_SIMULATION_SCENARIO_H_
#define REJIG_SERVER_SIMULATION_SCENARIO_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "engine/planner/planner.h"
#include "rejig/v1/resource.pb.h"

namespace rejig::simulation {

// A Monday, 06:00 UTC.
inline constexpr absl::Time kShiftStart = absl::FromUnixSeconds(1'893'996'000);

// The floor on which a product is simulated. Every fourth part is given the need of a riveter, and
// a part with no duration takes ten minutes.
struct Scenario {
  std::shared_ptr<const Problem> problem;
  // The best sequence for a floor where everything works.
  Outcome printed;
  std::vector<v1::Resource> riveters;
  int stations = 2;
  int orders = 4;
  // Between failures anywhere on the floor, on average.
  absl::Duration failure_interval = absl::Hours(2);
  // For each search, warm or cold.
  int64_t evaluations = 100'000;
};

absl::StatusOr<Scenario> MakeScenario(v1::Product product);

// What people report, and when. Its return time is an estimate, and often wrong.
struct Incident {
  absl::Time time;
  std::string resource_id;
  bool down = false;
  std::optional<absl::Time> expected_back;
};

// In order of time, for long enough that any policy finishes. It depends on no policy.
std::vector<Incident> DrawIncidents(const Scenario& scenario, uint64_t seed);

// How long a step really takes.
absl::Duration DrawDuration(const Scenario& scenario, uint64_t seed, int order, int part);

}  // namespace rejig::simulation

#endif  // REJIG_SERVER_SIMULATION_SCENARIO_H_
