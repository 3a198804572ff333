#ifndef REJIG_SERVER_FLOOR_CALENDAR_H_
#define REJIG_SERVER_FLOOR_CALENDAR_H_

#include <vector>

#include "absl/status/status.h"
#include "absl/time/time.h"
#include "engine/model/situation.h"
#include "rejig/v1/resource.pb.h"

namespace rejig {

// INVALID_ARGUMENT lists every fault.
absl::Status CheckCalendar(const v1::Calendar& calendar);

// When a valid calendar has its resource away after `from`. Shifts and breaks are unrolled up to
// `until`; maintenance is listed whole, and is the kind that blocks overlap.
std::vector<Absence> AbsencesOf(const v1::Calendar& calendar, absl::Time from, absl::Time until);

}  // namespace rejig

#endif  // REJIG_SERVER_FLOOR_CALENDAR_H_
