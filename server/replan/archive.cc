#include "server/replan/archive.h"

#include <optional>
#include <utility>

#include "engine/base/status_macros.h"

namespace rejig {

absl::StatusOr<std::optional<StoredProduct>> Archive::Recall(
    const std::string& order_id, const std::optional<ProductRevision>& compiled) {
  if (!floor_.orders().contains(order_id)) {
    REJIG_ASSIGN_OR_RETURN(std::optional<OrderRecord> record, store_.FindOrder(order_id));
    if (!record) return std::nullopt;
    Change stored;
    const v1::Order& order = record->order();
    if (!floor_.FindProduct(order.product_id(), order.product_revision()).ok()) {
      REJIG_ASSIGN_OR_RETURN(StoredProduct product,
                             store_.ReadProduct(order.product_id(), order.product_revision()));
      if (!compiled || compiled->put_revision != product.put_revision) return product;
      stored.products.push_back(*compiled);
    }
    stored.orders[order_id] = std::move(record);
    floor_.Apply(stored);
  }
  Touch(order_id);
  return std::nullopt;
}

void Archive::Touch(const std::string& order_id) {
  constexpr size_t kMostClosed = 200;
  if (floor_.live_orders().contains(order_id)) return;
  std::erase(closed_, order_id);
  closed_.push_back(order_id);
  while (closed_.size() > kMostClosed) {
    const std::string& oldest = closed_.front();
    const bool is_live = floor_.live_orders().contains(oldest);
    if (!is_live && replanner_.Find(oldest) != nullptr) return;  // Its last plan is still owed.
    if (!is_live) floor_.Apply({.orders = {{oldest, std::nullopt}}});
    closed_.pop_front();
  }
}

}  // namespace rejig
