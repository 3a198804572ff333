#ifndef REJIG_SERVER_FLOOR_REPORT_TIMES_H_
#define REJIG_SERVER_FLOOR_REPORT_TIMES_H_

#include "absl/time/time.h"
#include "rejig/v1/resource_status.pb.h"
#include "server/floor/change.h"
#include "server/floor/floor.h"

// Tells a report that has come late from one whose clock is wrong.

namespace rejig {

enum class Timing {
  kInTime,
  // It was observed before the report in force.
  kLate,
  // The report's time cannot be trusted, so it counts as observed now.
  kWrongClock,
};

// Sets the report's observeTime to the time that it counts with. What is learnt of its source's
// clock goes into the change.
Timing SettleTime(const Floor& floor, v1::ResourceStatus& report, absl::Time now, Change& change);

}  // namespace rejig

#endif  // REJIG_SERVER_FLOOR_REPORT_TIMES_H_
