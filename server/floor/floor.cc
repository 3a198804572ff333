#include "server/floor/floor.h"

#include <algorithm>
#include <tuple>

#include "absl/strings/str_cat.h"
#include "engine/model/faults.h"
#include "server/floor/times.h"

namespace rejig {

void Floor::Apply(const Change& change) {
  revision_ = std::max(revision_, change.event.floor_revision());
  const absl::Time now = TimeOf(change.event.time());
  for (const ProductRevision& product : change.products) {
    products_[product.id()][product.revision] = product;
  }
  for (const auto& [id, record] : change.resources) {
    SetResource(id, record);
    // A new report interval starts afresh.
    if (record) heard_[id] = now;
  }
  for (const auto& [id, record] : change.orders) SetOrder(id, record);
  for (const ProductRevision& product : change.products) ForgetUnusedRevisions(product.id());
  for (const std::string& id : change.deleted_products) products_.erase(id);
  for (const auto& [id, record] : change.tokens) {
    tokens_.erase(id);
    if (record) tokens_[id] = *record;
  }
  for (const auto& [id, observed] : change.sightings) {
    if (resources_.contains(id)) heard_[id] = now;
    if (observed) observed_[id] = *observed;
  }
}

absl::Time Floor::LastObserved(const std::string& resource_id) const {
  const ResourceRecord* record = FindResource(resource_id);
  const auto repeat = observed_.find(resource_id);
  return std::max(record != nullptr ? TimeOf(record->status().observe_time()) : absl::UnixEpoch(),
                  repeat != observed_.end() ? repeat->second : absl::UnixEpoch());
}

void Floor::SetResource(const std::string& id, const std::optional<ResourceRecord>& record) {
  if (const ResourceRecord* old = FindResource(id)) {
    for (const std::string& skill : old->resource().skills()) holders_[skill].erase(id);
  }
  if (!record) {
    resources_.erase(id);
    heard_.erase(id);
    observed_.erase(id);
    return;
  }
  resources_[id] = *record;
  for (const std::string& skill : record->resource().skills()) holders_[skill].insert(id);
}

void Floor::SetOrder(const std::string& id, const std::optional<OrderRecord>& record) {
  live_orders_.erase(id);
  if (const auto old = orders_.find(id); old != orders_.end()) {
    for (const StepRecord& step : old->second.running()) {
      for (const std::string& resource : step.claims()) {
        std::erase_if(claims_[resource],
                      [&](const v1::StepRef& by) { return by.order_id() == id; });
      }
    }
    const std::string product_id = old->second.order().product_id();
    orders_.erase(old);
    if (!record) ForgetUnusedRevisions(product_id);
  }
  if (!record) return;
  orders_[id] = *record;
  if (IsLive(record->order())) live_orders_.insert(id);
  for (const StepRecord& step : record->running()) {
    for (const std::string& resource : step.claims()) {
      v1::StepRef& claim = claims_[resource].emplace_back();
      claim.set_order_id(id);
      claim.set_part_id(step.step().part_id());
      claim.set_station_id(record->order().station_id());
    }
  }
}

void Floor::ForgetUnusedRevisions(const std::string& product_id) {
  auto& revisions = products_.at(product_id);
  absl::btree_set<int64_t> used = {revisions.rbegin()->first};
  for (const auto& [id, record] : orders_) {
    if (record.order().product_id() == product_id) used.insert(record.order().product_revision());
  }
  absl::erase_if(revisions, [&](const auto& entry) { return !used.contains(entry.first); });
}

absl::StatusOr<ProductRevision> Floor::FindProduct(const std::string& id, int64_t revision) const {
  const auto product = products_.find(id);
  if (product == products_.end()) return absl::NotFoundError("there is no product " + Quoted(id));
  if (revision == 0) return product->second.rbegin()->second;
  const auto found = product->second.find(revision);
  if (found != product->second.end()) return found->second;
  return absl::NotFoundError(absl::StrCat("product ", Quoted(id), " has no revision ", revision));
}

absl::StatusOr<const OrderRecord*> Floor::FindOrder(const std::string& id) const {
  const auto order = orders_.find(id);
  if (order == orders_.end()) return absl::NotFoundError("there is no order " + Quoted(id));
  return &order->second;
}

const ResourceRecord* Floor::FindResource(const std::string& id) const {
  const auto resource = resources_.find(id);
  return resource == resources_.end() ? nullptr : &resource->second;
}

const ProductRevision& Floor::ProductOf(const OrderRecord& order) const {
  return products_.at(order.order().product_id()).at(order.order().product_revision());
}

const std::vector<v1::StepRef>& Floor::ClaimsOn(const std::string& resource_id) const {
  static const std::vector<v1::StepRef> kNoClaims;
  const auto claims = claims_.find(resource_id);
  return claims == claims_.end() ? kNoClaims : claims->second;
}

const absl::btree_set<std::string>& Floor::HoldersOf(const std::string& skill) const {
  static const absl::btree_set<std::string> kNobody;
  const auto holders = holders_.find(skill);
  return holders == holders_.end() ? kNobody : holders->second;
}

bool Floor::CouldUse(const OrderRecord& order, const std::string& resource_id,
                     const google::protobuf::RepeatedPtrField<std::string>& skills) const {
  const Problem& problem = *ProductOf(order).problem;
  const Vocabulary& names = problem.vocabulary();
  return Mentions(problem, resource_id) ||
         (names.stations.size() == 0 && resource_id == order.order().station_id()) ||
         std::ranges::any_of(skills,
                             [&](const auto& skill) { return names.needs.Find(skill) != kNone; });
}

bool Floor::CouldUse(const OrderRecord& order, const std::string& resource_id) const {
  const ResourceRecord* record = FindResource(resource_id);
  const v1::Resource& resource =
      record != nullptr ? record->resource() : v1::Resource::default_instance();
  return CouldUse(order, resource_id, resource.skills());
}

bool Floor::Visits(const OrderRecord& order, const std::string& station_id) const {
  return order.order().station_id() == station_id ||
         ProductOf(order).problem->vocabulary().stations.Find(station_id) != kNone;
}

bool Floor::StationCouldUse(const std::string& station_id, const std::string& resource_id) const {
  return resource_id == station_id || std::ranges::any_of(live_orders_, [&](const std::string& id) {
           return Visits(orders_.at(id), station_id) && CouldUse(orders_.at(id), resource_id);
         });
}

bool IsLive(const v1::Order& order) {
  return order.state() == v1::ORDER_STATE_OPEN || order.state() == v1::ORDER_STATE_HELD;
}

bool Mentions(const Problem& problem, const std::string& id) {
  const Vocabulary& names = problem.vocabulary();
  return names.needs.Find(id) != kNone || names.tools.Find(id) != kNone ||
         names.stations.Find(id) != kNone;
}

bool RanksBefore(const OrderRecord& a, const OrderRecord& b) {
  const auto rank = [](const OrderRecord& record) {
    const v1::Order& order = record.order();
    return std::tuple(-int64_t{order.priority()},
                      order.has_due_time() ? TimeOf(order.due_time()) : absl::InfiniteFuture(),
                      record.create_revision());
  };
  return rank(a) < rank(b);
}

const StepRecord* FindStep(const google::protobuf::RepeatedPtrField<StepRecord>& steps,
                           const std::string& part_id) {
  const auto found = std::find_if(steps.begin(), steps.end(), [&](const StepRecord& record) {
    return record.step().part_id() == part_id;
  });
  return found == steps.end() ? nullptr : &*found;
}

}  // namespace rejig
