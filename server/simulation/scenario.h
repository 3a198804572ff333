#ifndef REJIG_SERVER_SIMULATION_SCENARIO_H_
#define REJIG_SERVER_SIMULATION_SCENARIO_H_

#include <cstdint>

#include "absl/time/time.h"
#include "rejig/v1/schedule.pb.h"

namespace rejig::simulation {

// A made-up floor on which a product can be tried. Every fourth part is given the need of one of
// two riveters, and a part with no duration takes ten minutes.
struct Scenario {
  v1::Product product;
  int stations = 2;
  int orders = 4;
  // The mean time between failures anywhere on the floor.
  absl::Duration failure_interval = absl::Hours(2);
};

// A shift file with outages for long enough that any policy finishes. Its resources declare the
// rates at which they really fail.
v1::FloorFile MakeShift(const Scenario& scenario, uint64_t seed);

}  // namespace rejig::simulation

#endif  // REJIG_SERVER_SIMULATION_SCENARIO_H_
