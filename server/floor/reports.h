#ifndef REJIG_SERVER_FLOOR_REPORTS_H_
#define REJIG_SERVER_FLOOR_REPORTS_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "rejig/v1/resource_status.pb.h"
#include "server/floor/change.h"
#include "server/floor/floor.h"

// How resources' statuses change: by reports, and by time passing without one.

namespace rejig {

using Statuses = google::protobuf::RepeatedPtrField<v1::ResourceStatus>;

// All or nothing. `usual_source` stands for a source left unset.
absl::StatusOr<Change> ReportResources(const Floor& floor, const Statuses& statuses,
                                       v1::ReportSource usual_source, absl::Time now,
                                       google::protobuf::RepeatedPtrField<std::string>& warnings);

// Marks the sources that have fallen silent and the return and delivery times that have passed.
// Silence is measured by the steady clock.
Change ExpireStatuses(const Floor& floor, absl::Time now, absl::Time steady);

// When ExpireStatuses next has something to do, unless a report comes first. NextSilence goes by
// the steady clock, and NextExpiry by the time of day.
absl::Time NextSilence(const Floor& floor);
absl::Time NextExpiry(const Floor& floor);

}  // namespace rejig

#endif  // REJIG_SERVER_FLOOR_REPORTS_H_
