#ifndef REJIG_SERVER_REPLAN_UNUSED_FILES_H_
#define REJIG_SERVER_REPLAN_UNUSED_FILES_H_

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "server/floor/floor.h"
#include "server/store/store.h"

namespace rejig {

// Notes which files have gone out of use or come into it, and deletes a little of what has been
// unused for a week. Returns whether more may be left to delete. A file is in use while it is named
// by a product's current revision, or by the revision of an open or held order.
absl::StatusOr<bool> SweepFiles(const Floor& floor, Store& store, absl::Time now);

}  // namespace rejig

#endif  // REJIG_SERVER_REPLAN_UNUSED_FILES_H_
