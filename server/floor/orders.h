#ifndef REJIG_SERVER_FLOOR_ORDERS_H_
#define REJIG_SERVER_FLOOR_ORDERS_H_

#include <string>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "rejig/v1/order_calls.pb.h"
#include "server/floor/change.h"
#include "server/floor/floor.h"

// Commands on whole orders. The calls' comments say what each does.

namespace rejig {

struct Creator {
  std::string token_id;
  int most_live_orders = 0;
};

absl::StatusOr<Change> CreateOrder(const Floor& floor, const v1::Order& order,
                                   const Creator& creator, absl::Time now);
absl::StatusOr<Change> UpdateOrder(const Floor& floor, const v1::UpdateOrderRequest& request);
// Holds, resumes or cancels it.
absl::StatusOr<Change> SetOrderState(const Floor& floor, const std::string& order_id,
                                     v1::OrderState state, const std::string& reason,
                                     const std::string& etag);
absl::StatusOr<Change> DeleteOrder(const Floor& floor, const v1::DeleteOrderRequest& request);

// A change to one order, in the making.
class OrderEdit {
 public:
  // NOT_FOUND, ABORTED if the etag is stale, or FAILED_PRECONDITION if the order is cancelled.
  static absl::StatusOr<OrderEdit> Begin(const Floor& floor, const std::string& order_id,
                                         const std::string& etag = "");

  OrderRecord record;

  v1::EventEntry& Log(v1::EventKind kind, const std::string& part_id = "",
                      const std::string& reason = "");
  // FAILED_PRECONDITION, saying what state the order is in.
  absl::Status RefuseInThisState() const;
  // Empty if nothing was logged.
  Change Finish() &&;

 private:
  Change change_;
};

}  // namespace rejig

#endif  // REJIG_SERVER_FLOOR_ORDERS_H_
