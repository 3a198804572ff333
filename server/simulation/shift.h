#ifndef REJIG_SERVER_SIMULATION_SHIFT_H_
#define REJIG_SERVER_SIMULATION_SHIFT_H_

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "rejig/v1/schedule.pb.h"
#include "server/floor/floor.h"

namespace rejig::simulation {

// An order and one of its parts.
using StepId = std::pair<std::string, std::string>;

// What people report, and when. Its return time is an estimate, and may be wrong.
struct Incident {
  absl::Time time;
  std::string resource_id;
  bool down = false;
  std::optional<absl::Time> expected_back;
};

// A shift file that has been checked.
struct Shift {
  // INVALID_ARGUMENT says where the file is at fault. `now` stands for a start time left unset.
  static absl::StatusOr<Shift> Read(v1::FloorFile file, absl::Time now);

  // How long the step really takes, changes of tool and direction aside.
  double TrueSeconds(const std::string& order_id, const v1::Part& part) const;

  v1::FloorFile file;
  absl::Time start;
  // As it is at the start.
  Floor floor;
  // Sorted by time. A resource whose outages overlap is up only when the last has ended.
  std::vector<Incident> incidents;
  absl::flat_hash_map<StepId, double> work;
};

}  // namespace rejig::simulation

#endif  // REJIG_SERVER_SIMULATION_SHIFT_H_
