#include "server/api/handlers/views.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/model/faults.h"
#include "engine/model/status_macros.h"
#include "server/floor/input.h"
#include "server/floor/presence.h"
#include "server/floor/times.h"
#include "server/replan/queues.h"

namespace rejig::api {
namespace {

void AddNames(const Floor& floor, Names Vocabulary::* kind, absl::btree_set<std::string>& ids) {
  for (const auto& [id, revisions] : floor.products()) {
    for (const auto& [number, product] : revisions) {
      const Names& names = product.problem->vocabulary().*kind;
      for (int i = 0; i < names.size(); ++i) ids.insert(names[i]);
    }
  }
}

}  // namespace

absl::StatusOr<std::shared_ptr<const v1::Plan>> PlanOf(const Plant::View& view,
                                                       const std::string& order_id) {
  REJIG_RETURN_IF_ERROR(view.floor.FindOrder(order_id).status());
  if (const Replanner::Track* track = view.replanner.Find(order_id)) {
    const bool is_current = track->plan && track->plan->floor_revision() >= track->due_revision;
    if (!is_current && !track->failure.ok() &&
        !(track->plan && absl::IsUnavailable(track->failure)))
      return track->failure;
    if (track->plan) return track->plan;
  }
  REJIG_ASSIGN_OR_RETURN(std::optional<v1::Plan> stored, view.store.FindPlan(order_id));
  if (!stored)
    return absl::UnavailableError(absl::StrCat("order ", Quoted(order_id), " has no plan yet"));
  return std::make_shared<const v1::Plan>(*std::move(stored));
}

v1::Order OrderView(const Plant::View& view, const OrderRecord& record) {
  v1::Order order = record.order();

  order.set_done_steps(record.done_size());
  order.set_etag(EtagOf(record.change_revision()));
  if (const auto finish = ExpectedFinish(view.floor, view.replanner, record)) {
    *order.mutable_expected_finish_time() = StampOf(*finish);
  }
  return order;
}

absl::btree_set<std::string> StationIds(const Floor& floor) {
  absl::btree_set<std::string> ids;
  AddNames(floor, &Vocabulary::stations, ids);
  for (const auto& [id, record] : floor.orders()) ids.insert(record.order().station_id());
  for (const auto& [id, record] : floor.resources()) {
    if (record.resource().kind() == v1::RESOURCE_KIND_STATION) ids.insert(id);
  }
  return ids;
}

absl::btree_set<std::string> ResourceIds(const Floor& floor) {
  absl::btree_set<std::string> ids = StationIds(floor);
  AddNames(floor, &Vocabulary::needs, ids);
  absl::erase_if(ids, [&](const std::string& id) { return !floor.HoldersOf(id).empty(); });
  AddNames(floor, &Vocabulary::tools, ids);
  for (const auto& [id, record] : floor.resources()) ids.insert(id);
  return ids;
}

WaitingSteps FindWaitingSteps(const Plant::View& view) {
  WaitingSteps waiting;
  for (const std::string& id : view.floor.live_orders()) {
    const Replanner::Track* track = view.replanner.Find(id);
    if (track == nullptr || !track->plan ||
        view.floor.orders().at(id).order().state() != v1::ORDER_STATE_OPEN)
      continue;
    for (const v1::Step& step : track->plan->steps()) {
      for (const std::string& lacking : step.waiting_for()) {
        v1::StepRef& ref = waiting[lacking].emplace_back();
        ref.set_order_id(id);
        ref.set_part_id(step.part_id());
        ref.set_station_id(track->plan->station_id());
      }
    }
  }
  return waiting;
}

std::vector<v1::StepRef> StepsWaitingFor(const Floor& floor, const WaitingSteps& waiting,
                                         const std::string& id) {
  absl::btree_set<std::string> names = {id};
  if (const ResourceRecord* record = floor.FindResource(id)) {
    names.insert(record->resource().skills().begin(), record->resource().skills().end());
  }
  std::vector<v1::StepRef> steps;
  for (const std::string& name : names) {
    const auto found = waiting.find(name);
    if (found != waiting.end())
      steps.insert(steps.end(), found->second.begin(), found->second.end());
  }
  return steps;
}

v1::ResourceView ResourceViewOf(const Plant::View& view, const WaitingSteps& waiting,
                                const std::string& id) {
  v1::ResourceView out;
  out.mutable_resource()->set_id(id);
  const ResourceRecord* record = view.floor.FindResource(id);
  if (record != nullptr) {
    *out.mutable_resource() = record->resource();
    out.set_declared(record->declared());
    out.set_etag(EtagOf(record->put_revision()));
    if (record->has_status()) *out.mutable_status() = record->status();
  }
  const Whereabouts where = WhereaboutsOf(record, view.now);
  out.set_presence(where.presence);
  if (where.back) *out.mutable_back_time() = StampOf(*where.back);
  out.mutable_claims()->Add(view.floor.ClaimsOn(id).begin(), view.floor.ClaimsOn(id).end());
  const std::vector<v1::StepRef> steps = StepsWaitingFor(view.floor, waiting, id);
  out.set_waiting_step_count(static_cast<int>(steps.size()));
  out.mutable_waiting_steps()->Add(steps.begin(),
                                   steps.begin() + std::min<ptrdiff_t>(100, std::ssize(steps)));
  return out;
}

}  // namespace rejig::api
