#ifndef REJIG_SERVER_REPLAN_PUBLISHING_H_
#define REJIG_SERVER_REPLAN_PUBLISHING_H_

#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "server/replan/job.h"

namespace rejig {

// Decides which of the job's orders get a new plan from this schedule, and writes and checks those
// plans. The result is indexed like the job's orders, with null for those that get none.
//
// An order gets a plan if it is owed one, if a person would notice the difference, or if its old
// plan would clash with the new ones. In a large group, all but the pressing plans are left to the
// catch-up.
absl::StatusOr<std::vector<std::shared_ptr<PublishedPlan>>> PlansToPublish(const Job& job,
                                                                           const FloorPlan& floor,
                                                                           bool settled,
                                                                           absl::Duration took);

}  // namespace rejig

#endif  // REJIG_SERVER_REPLAN_PUBLISHING_H_
