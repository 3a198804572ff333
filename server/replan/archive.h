#ifndef REJIG_SERVER_REPLAN_ARCHIVE_H_
#define REJIG_SERVER_REPLAN_ARCHIVE_H_

#include <deque>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "server/floor/floor.h"
#include "server/replan/replanner.h"
#include "server/store/store.h"

namespace rejig {

// Keeps only recently used closed orders on the floor, so that memory does not grow with age. The
// rest stay in the store until someone names them. Not thread-safe.
class Archive {
 public:
  Archive(Floor& floor, Store& store, const Replanner& replanner)
      : floor_(floor), store_(store), replanner_(replanner) {}

  // Puts the order back on the floor if it is in the store. An unknown order is no error. If the
  // order's product revision has left the floor too, and is not the one in `compiled`, this only
  // returns that revision: compile it, and call again with the result.
  absl::StatusOr<std::optional<StoredProduct>> Recall(
      const std::string& order_id, const std::optional<ProductRevision>& compiled);
  // Notes that an order on the floor has been used, and takes the least recently used closed orders
  // off the floor if there are too many.
  void Touch(const std::string& order_id);

 private:
  Floor& floor_;
  Store& store_;
  const Replanner& replanner_;
  // The closed orders on the floor, least recently used first.
  std::deque<std::string> closed_;
};

}  // namespace rejig

#endif  // REJIG_SERVER_REPLAN_ARCHIVE_H_
