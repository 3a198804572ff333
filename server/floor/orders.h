#ifndef REJIG_SERVER_FLOOR_ORDERS_H_
#define REJIG_SERVER_FLOOR_ORDERS_H_

#include <string>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "rejig/v1/order_calls.pb.h"
#include "server/floor/change.h"
#include "server/floor/floor.h"
#include "server/floor/sub_assemblies.h"

// Commands on whole orders. The calls' comments say what each does.

namespace rejig {

struct Creator {
  std::string token_id;
  int most_live_orders = 0;
};

absl::StatusOr<Change> CreateOrder(const Floor& floor, const StoredOrders& stored,
                                   const v1::Order& order, const Creator& creator, absl::Time now);
// Creates all the orders or none. The first in the list counts as the oldest.
absl::StatusOr<Change> CreateOrders(const Floor& floor, const StoredOrders& stored,
                                    const google::protobuf::RepeatedPtrField<v1::Order>& orders,
                                    const Creator& creator, absl::Time now);
absl::StatusOr<Change> UpdateOrder(const Floor& floor, const StoredOrders& stored,
                                   const v1::UpdateOrderRequest& request);
absl::StatusOr<Change> MoveOrder(const Floor& floor, const v1::MoveOrderRequest& request);
// Holds, resumes or cancels it.
absl::StatusOr<Change> SetOrderState(const Floor& floor, const std::string& order_id,
                                     v1::OrderState state, const std::string& reason,
                                     const std::string& etag);
absl::StatusOr<Change> DeleteOrder(const Floor& floor, const v1::DeleteOrderRequest& request);

}  // namespace rejig

#endif  // REJIG_SERVER_FLOOR_ORDERS_H_
