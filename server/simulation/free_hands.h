#ifndef REJIG_SERVER_SIMULATION_FREE_HANDS_H_
#define REJIG_SERVER_SIMULATION_FREE_HANDS_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/schedule/attendance.h"
#include "server/replan/plant.h"

namespace rejig::simulation {

// What a foreman can see by looking round the floor at one moment.
class FreeHands {
 public:
  // If `soon`, what running steps have claimed counts as free, since they will end.
  FreeHands(const Plant::View& view, bool soon);

  // Whether the resource is there, has room, and has no maintenance before the work would end.
  bool IsFree(const OrderRecord& order, const std::string& id, Millis work);

  // Who would meet the part's skills. The scarcest skill is filled first, by whoever has the fewest
  // other skills. Unset if any need cannot be met.
  std::optional<std::vector<std::string>> Staff(const OrderRecord& order, const v1::Part& part,
                                                Millis work);

 private:
  const Floor& floor_;
  const absl::Time now_;
  const bool soon_;
  schedule::Attendance attendance_;
  absl::flat_hash_map<std::string, int> numbers_;
};

}  // namespace rejig::simulation

#endif  // REJIG_SERVER_SIMULATION_FREE_HANDS_H_
