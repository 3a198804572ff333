#include "server/floor/orders.h"

#include <utility>

#include <algorithm>
#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "engine/model/faults.h"
#include "engine/model/status_macros.h"
#include "server/floor/input.h"
#include "server/floor/times.h"

namespace rejig {

absl::StatusOr<OrderEdit> OrderEdit::Begin(const Floor& floor, const std::string& order_id,
                                           const std::string& etag) {
  REJIG_ASSIGN_OR_RETURN(const OrderRecord* current, floor.FindOrder(order_id));
  REJIG_RETURN_IF_ERROR(CheckEtag(etag, current->change_revision()));
  OrderEdit edit;
  edit.record = *current;
  edit.record.set_change_revision(floor.revision() + 1);
  if (current->order().state() == v1::ORDER_STATE_CANCELLED) return edit.RefuseInThisState();
  return edit;
}

v1::EventEntry& OrderEdit::Log(v1::EventKind kind, const std::string& part_id,
                               const std::string& reason) {
  v1::EventEntry& entry = change_.Log(kind, reason);
  entry.set_order_id(record.order().id());
  entry.set_part_id(part_id);
  return entry;
}

absl::Status OrderEdit::RefuseInThisState() const {
  const std::string& state = v1::OrderState_Name(record.order().state());
  return absl::FailedPreconditionError(
      absl::StrCat("order ", Quoted(record.order().id()), " is ",
                   absl::AsciiStrToLower(absl::StripPrefix(state, "ORDER_STATE_"))));
}

Change OrderEdit::Finish() && {
  const std::string id = record.order().id();
  if (!change_.empty()) change_.orders[id] = std::move(record);
  return std::move(change_);
}

absl::StatusOr<Change> CreateOrder(const Floor& floor, const v1::Order& order,
                                   const Creator& creator, absl::Time now) {
  REJIG_RETURN_IF_ERROR(CheckId("order.id", order.id()));
  REJIG_RETURN_IF_ERROR(CheckId("order.productId", order.product_id()));
  REJIG_RETURN_IF_ERROR(CheckId("order.stationId", order.station_id()));
  REJIG_RETURN_IF_ERROR(CheckTime("order.dueTime", order.due_time()));
  for (const std::string* id : {&order.id(), &order.station_id()}) {
    if (absl::StripAsciiWhitespace(*id) != *id)
      return absl::InvalidArgumentError(
          absl::StrCat("order: the id ", Quoted(*id), " begins or ends with a space"));
  }
  if (floor.orders().contains(order.id())) {
    return absl::AlreadyExistsError(absl::StrCat("there is already an order ", Quoted(order.id())));
  }
  REJIG_ASSIGN_OR_RETURN(const ProductRevision product, floor.FindProduct(order.product_id()));
  if (order.state() > v1::ORDER_STATE_OPEN)
    return absl::InvalidArgumentError("order.state: a new order is open; hold it afterwards");
  if (order.product_revision() != 0 && order.product_revision() != product.revision) {
    return absl::FailedPreconditionError(absl::StrCat(
        "order.productRevision: a new order gets the current one, which is ", product.revision));
  }
  const auto is_own = [&](const std::string& id) {
    return floor.orders().at(id).token_id() == creator.token_id;
  };
  if (std::ranges::count_if(floor.live_orders(), is_own) >= creator.most_live_orders) {
    return absl::ResourceExhaustedError(absl::StrCat("this caller is past its limit of ",
                                                     creator.most_live_orders,
                                                     " open or held orders (--max-orders)"));
  }
  OrderEdit edit;
  edit.record.set_token_id(creator.token_id);
  v1::Order& own = *edit.record.mutable_order();
  own.set_id(order.id());
  own.set_product_id(order.product_id());
  own.set_station_id(order.station_id());
  own.set_priority(order.priority());
  if (order.has_due_time()) *own.mutable_due_time() = order.due_time();
  own.set_state(v1::ORDER_STATE_OPEN);
  own.set_product_revision(product.revision);
  own.set_total_steps(product.problem->size());
  *own.mutable_create_time() = StampOf(now);
  edit.record.set_create_revision(floor.revision() + 1);
  edit.record.set_change_revision(floor.revision() + 1);
  edit.Log(v1::EVENT_KIND_ORDER_CREATED).set_product_id(order.product_id());
  return std::move(edit).Finish();
}

absl::StatusOr<Change> UpdateOrder(const Floor& floor, const v1::UpdateOrderRequest& request) {
  REJIG_RETURN_IF_ERROR(CheckTime("dueTime", request.due_time()));
  if (request.has_due_time() && request.clear_due_time()) {
    return absl::InvalidArgumentError("dueTime: it cannot be both given and cleared");
  }
  REJIG_ASSIGN_OR_RETURN(OrderEdit edit,
                         OrderEdit::Begin(floor, request.order_id(), request.etag()));
  v1::Order& order = *edit.record.mutable_order();
  const std::string before = order.SerializeAsString();
  if (request.has_priority()) order.set_priority(request.priority());
  if (request.has_due_time()) *order.mutable_due_time() = request.due_time();
  if (request.clear_due_time()) order.clear_due_time();
  if (order.SerializeAsString() != before) edit.Log(v1::EVENT_KIND_ORDER_UPDATED);
  return std::move(edit).Finish();
}

absl::StatusOr<Change> SetOrderState(const Floor& floor, const std::string& order_id,
                                     v1::OrderState state, const std::string& reason,
                                     const std::string& etag) {
  REJIG_ASSIGN_OR_RETURN(const OrderRecord* current, floor.FindOrder(order_id));
  if (current->order().state() == state) return Change();
  REJIG_ASSIGN_OR_RETURN(OrderEdit edit, OrderEdit::Begin(floor, order_id, etag));
  if (current->order().state() == v1::ORDER_STATE_COMPLETED) return edit.RefuseInThisState();
  edit.record.mutable_order()->set_state(state);
  if (state != v1::ORDER_STATE_CANCELLED) {
    edit.Log(
        state == v1::ORDER_STATE_HELD ? v1::EVENT_KIND_ORDER_HELD : v1::EVENT_KIND_ORDER_RESUMED,
        "", reason);
    return std::move(edit).Finish();
  }
  for (const StepRecord& step : edit.record.running()) {
    *edit.Log(v1::EVENT_KIND_STEP_GIVEN_BACK, step.step().part_id()).mutable_resource_ids() =
        step.claims();
  }
  edit.record.clear_running();
  edit.Log(v1::EVENT_KIND_ORDER_CANCELLED, "", reason);
  return std::move(edit).Finish();
}

absl::StatusOr<Change> DeleteOrder(const Floor& floor, const v1::DeleteOrderRequest& request) {
  REJIG_ASSIGN_OR_RETURN(const OrderRecord* record, floor.FindOrder(request.order_id()));
  REJIG_RETURN_IF_ERROR(CheckEtag(request.etag(), record->change_revision()));
  if (floor.live_orders().contains(request.order_id())) {
    return absl::FailedPreconditionError(
        absl::StrCat("order ", Quoted(request.order_id()), " is not finished: cancel it first"));
  }
  Change change;
  change.orders[request.order_id()] = std::nullopt;
  change.Log(v1::EVENT_KIND_ORDER_DELETED).set_order_id(request.order_id());
  return change;
}

}  // namespace rejig
