#include "server/replan/impact.h"

#include <algorithm>

#include "server/floor/presence.h"
#include "server/floor/times.h"
#include "server/replan/situation.h"

namespace rejig {
namespace {

v1::CauseKind CauseKindOf(v1::EventKind kind) {
  switch (kind) {
    case v1::EVENT_KIND_RESOURCE_PUT:
    case v1::EVENT_KIND_RESOURCE_DELETED:
      return v1::CAUSE_KIND_RESOURCE_CHANGED;
    case v1::EVENT_KIND_RESOURCE_UP:
      return v1::CAUSE_KIND_RESOURCE_UP;
    case v1::EVENT_KIND_RESOURCE_DOWN:
      return v1::CAUSE_KIND_RESOURCE_DOWN;
    case v1::EVENT_KIND_RESOURCE_UNKNOWN:
      return v1::CAUSE_KIND_RESOURCE_UNKNOWN;
    case v1::EVENT_KIND_RESOURCE_OVERDUE:
      return v1::CAUSE_KIND_RESOURCE_OVERDUE;
    case v1::EVENT_KIND_ORDER_CREATED:
      return v1::CAUSE_KIND_ORDER_CREATED;
    case v1::EVENT_KIND_ORDER_UPDATED:
    case v1::EVENT_KIND_ORDER_HELD:
    case v1::EVENT_KIND_ORDER_RESUMED:
    case v1::EVENT_KIND_ORDER_CANCELLED:
      return v1::CAUSE_KIND_ORDER_CHANGED;
    case v1::EVENT_KIND_STEP_STARTED:
    case v1::EVENT_KIND_STEP_RESUMED:
      return v1::CAUSE_KIND_STEP_STARTED;
    case v1::EVENT_KIND_STEP_PAUSED:
      return v1::CAUSE_KIND_STEP_PAUSED;
    case v1::EVENT_KIND_STEP_COMPLETED:
    case v1::EVENT_KIND_STEP_FORCED:
      return v1::CAUSE_KIND_STEP_COMPLETED;
    case v1::EVENT_KIND_STEP_GIVEN_BACK:
    case v1::EVENT_KIND_STEP_UNDONE:
    case v1::EVENT_KIND_STEP_REOPENED:
      return v1::CAUSE_KIND_STEP_UNDONE;
    case v1::EVENT_KIND_STEP_PINNED:
    case v1::EVENT_KIND_STEP_UNPINNED:
      return v1::CAUSE_KIND_PIN_CHANGED;
    case v1::EVENT_KIND_STEP_HELD:
    case v1::EVENT_KIND_STEP_RELEASED:
      return v1::CAUSE_KIND_HOLD_CHANGED;
    default:
      return v1::CAUSE_KIND_UNSPECIFIED;
  }
}

// A report that only rewords an outage gives the planner nothing new.
bool OnlyRewords(const ResourceRecord* before, const ResourceRecord& after) {
  return IsReportedAway(before) && IsReportedAway(&after) && before->overdue() == after.overdue() &&
         before->put_revision() == after.put_revision() &&
         TimeOf(before->status().expected_back_time()) ==
             TimeOf(after.status().expected_back_time());
}

// The resources with a capacity whose use the entry may change.
std::vector<std::string> Contested(const Floor& floor, const v1::EventEntry& entry) {
  std::vector<std::string> ids(entry.resource_ids().begin(), entry.resource_ids().end());
  if (CauseKindOf(entry.kind()) == v1::CAUSE_KIND_ORDER_CHANGED &&
      floor.orders().contains(entry.order_id())) {
    for (const auto& [id, record] : floor.resources()) {
      if (floor.CouldUse(floor.orders().at(entry.order_id()), id)) ids.push_back(id);
    }
  }
  std::erase_if(ids, [&](const std::string& id) { return !HasCapacity(floor, id); });
  return ids;
}

}  // namespace

v1::Cause MakeCause(v1::CauseKind kind, int64_t floor_revision) {
  v1::Cause cause;
  cause.set_kind(kind);
  cause.set_floor_revision(floor_revision);
  return cause;
}

std::vector<std::pair<std::string, v1::Cause>> ImpactOf(const Floor& floor, const Change& change) {
  std::vector<std::pair<std::string, v1::Cause>> impact;
  const auto add_users = [&](const v1::Cause& cause, auto uses) {
    for (const std::string& id : floor.live_orders()) {
      if (id != cause.order_id() && uses(floor.orders().at(id))) impact.emplace_back(id, cause);
    }
  };
  for (const v1::EventEntry& entry : change.event.entries()) {
    v1::Cause cause = MakeCause(CauseKindOf(entry.kind()), change.event.floor_revision());
    if (cause.kind() == v1::CAUSE_KIND_UNSPECIFIED) continue;
    cause.set_resource_id(entry.resource_id());
    cause.set_part_id(entry.part_id());
    cause.set_reason(entry.reason());
    if (!entry.order_id().empty()) {
      impact.emplace_back(entry.order_id(), cause);
      const std::vector<std::string> contested = Contested(floor, entry);
      if (contested.empty()) continue;
      v1::Cause other = MakeCause(v1::CAUSE_KIND_OTHER_ORDER, cause.floor_revision());
      other.set_order_id(entry.order_id());
      add_users(other, [&](const OrderRecord& order) {
        return std::ranges::any_of(contested,
                                   [&](const auto& id) { return floor.CouldUse(order, id); });
      });
      continue;
    }
    const std::string& id = entry.resource_id();
    const auto changed = change.resources.find(id);
    const ResourceRecord* after =
        changed != change.resources.end() && changed->second ? &*changed->second : nullptr;
    if (after != nullptr && OnlyRewords(floor.FindResource(id), *after)) continue;
    add_users(cause, [&](const OrderRecord& order) {
      return floor.CouldUse(order, id) ||
             (after != nullptr && floor.CouldUse(order, id, after->resource().skills()));
    });
  }
  return impact;
}

}  // namespace rejig
