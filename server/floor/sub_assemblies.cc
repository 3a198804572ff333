#include "server/floor/sub_assemblies.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "engine/base/reasons.h"
#include "engine/base/status_macros.h"
#include "server/floor/input.h"

namespace rejig {
namespace {

constexpr int kMostSubAssemblies = 1000;

// The order's record as the change leaves it. Null unless it is in the change or on the floor.
const OrderRecord* Newest(const Floor& floor, const Change& change, const std::string& id) {
  const auto changed = change.orders.find(id);
  return changed != change.orders.end() ? &*changed->second : floor.FindOrder(id).value_or(nullptr);
}

absl::Status NoteFinished(const Floor& floor, const StoredOrders& stored, const Change& change,
                          OrderRecord& parent) {
  const auto& ids = parent.order().after_order_ids();
  const std::string place = absl::StrCat("order ", Quoted(parent.order().id()), ", afterOrderIds");
  if (ids.size() > kMostSubAssemblies) {
    return absl::InvalidArgumentError(
        absl::StrCat(place, ": past the limit of ", kMostSubAssemblies));
  }
  const auto known = std::exchange(*parent.mutable_finished_sub_assemblies(), {});
  absl::flat_hash_set<absl::string_view> seen;
  for (const std::string& id : ids) {
    REJIG_RETURN_IF_ERROR(CheckId(place, id));
    if (!seen.insert(id).second) {
      return absl::InvalidArgumentError(absl::StrCat(place, ": ", Quoted(id), " is listed twice"));
    }
    // The sub-assembly may have been deleted since it was finished.
    if (known.contains(id)) {
      (*parent.mutable_finished_sub_assemblies())[id] = known.at(id);
      continue;
    }
    const OrderRecord* child = Newest(floor, change, id);
    std::optional<OrderRecord> closed;
    if (child == nullptr) {
      REJIG_ASSIGN_OR_RETURN(closed, stored(id));
      if (!closed) {
        return WithReason(
            absl::NotFoundError(absl::StrCat(place, ": there is no order ", Quoted(id))),
            v1::REASON_KIND_NO_SUCH_ORDER, {.orders = {id}});
      }
      child = &*closed;
    }
    if (child->order().state() == v1::ORDER_STATE_COMPLETED) {
      (*parent.mutable_finished_sub_assemblies())[id] = child->cured_time();
    }
  }
  return absl::OkStatus();
}

// A depth-first search with a stack of its own, as chains of orders can be long.
absl::Status CheckNoCycle(const Floor& floor, const Change& change) {
  enum class Visit { kNotYet, kOnPath, kLeft };
  absl::flat_hash_map<std::string, Visit> visits;
  std::vector<std::pair<const v1::Order*, int>> path;
  const auto enter = [&](const std::string& id) {
    const OrderRecord* order = Newest(floor, change, id);
    if (order == nullptr || visits[id] != Visit::kNotYet) return;
    visits[id] = Visit::kOnPath;
    path.emplace_back(&order->order(), 0);
  };
  for (const auto& [root, record] : change.orders) {
    for (enter(root); !path.empty();) {
      auto& [order, next] = path.back();
      if (next == order->after_order_ids_size()) {
        visits[order->id()] = Visit::kLeft;
        path.pop_back();
        continue;
      }
      const std::string& child = order->after_order_ids(next++);
      if (visits[child] != Visit::kOnPath) {
        enter(child);
        continue;
      }
      std::string cycle;
      for (const auto& [member, position] : path) {
        if (!cycle.empty() || member->id() == child) cycle += Escaped(member->id()) + " -> ";
      }
      return absl::InvalidArgumentError(
          absl::StrCat("afterOrderIds: sub-assembly cycle: ", cycle, Escaped(child)));
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status LinkSubAssemblies(const Floor& floor, const StoredOrders& stored, Change& change) {
  for (auto& [id, record] : change.orders) {
    REJIG_RETURN_IF_ERROR(NoteFinished(floor, stored, change, *record));
  }
  return CheckNoCycle(floor, change);
}

}  // namespace rejig
