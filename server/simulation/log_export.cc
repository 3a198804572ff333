#include "server/simulation/log_export.h"

#include <algorithm>
#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/base/status_macros.h"
#include "engine/base/times.h"
#include "engine/product/limits.h"

namespace rejig::simulation {

void LogExport::Add(const v1::Event& event) {
  const absl::Time time = TimeOf(event.time());
  for (const v1::EventEntry& entry : event.entries()) {
    switch (entry.kind()) {
      case v1::EVENT_KIND_ORDER_CREATED:
        work_[entry.order_id()] = {.age = ++orders_created_};
        break;
      case v1::EVENT_KIND_STEP_STARTED:
      case v1::EVENT_KIND_STEP_COMPLETED:
      case v1::EVENT_KIND_STEP_FORCED:
        AddStep(entry, time);
        break;
      case v1::EVENT_KIND_RESOURCE_DOWN:
      case v1::EVENT_KIND_RESOURCE_UNKNOWN:
      case v1::EVENT_KIND_RESOURCE_UP:
      case v1::EVENT_KIND_RESOURCE_DELETED:
        AddReport(entry, time);
        break;
      default:
        break;
    }
  }
}

void LogExport::AddStep(const v1::EventEntry& entry, absl::Time time) {
  Work& work = work_[entry.order_id()];
  work.first = std::min(work.first, time);
  work.in_period = work.in_period || (time >= from_ && time < until_);
  if (entry.has_worked_seconds()) work.seconds[entry.part_id()] = entry.worked_seconds();
}

void LogExport::AddReport(const v1::EventEntry& entry, absl::Time time) {
  const auto open = open_outages_.find(entry.resource_id());
  if (entry.kind() == v1::EVENT_KIND_RESOURCE_UP ||
      entry.kind() == v1::EVENT_KIND_RESOURCE_DELETED) {
    if (open != open_outages_.end()) outages_[open_outages_.extract(open).mapped()].end = time;
  } else if (open == open_outages_.end()) {
    open_outages_[entry.resource_id()] = outages_.size();
    Outage& outage = outages_.emplace_back(Outage{entry.resource_id(), time});
    if (entry.has_expected_back_time()) outage.expected_end = TimeOf(entry.expected_back_time());
  }
}

void LogExport::WriteOutages(absl::Time now, v1::FloorFile& file) const {
  const auto seconds = [&](absl::Time time) {
    return static_cast<double>(absl::ToInt64Milliseconds(std::max(time, from_) - from_)) / 1000;
  };
  for (const Outage& outage : outages_) {
    if (outage.end <= from_) continue;
    v1::TrueOutage& written = *file.add_outages();
    written.set_resource_id(outage.resource_id);
    written.set_start_seconds(seconds(outage.start));
    written.set_end_seconds(
        seconds(std::clamp(now, outage.start, std::max(outage.start, outage.end))));
    if (outage.expected_end > std::max(from_, outage.start) &&
        outage.expected_end <= outage.start + absl::Seconds(kMaxDurationSeconds)) {
      written.set_expected_end_seconds(seconds(outage.expected_end));
    }
  }
}

absl::StatusOr<v1::FloorFile> LogExport::Write(const std::vector<v1::Order>& orders,
                                               const std::vector<v1::Resource>& resources,
                                               const FindProduct& find_product,
                                               absl::Time now) const {
  std::vector<const v1::Order*> begun;
  std::set<std::string> ids;
  std::map<std::string, int64_t> newest_revisions;
  for (const v1::Order& order : orders) {
    const auto work = work_.find(order.id());
    if (work == work_.end() || work->second.first < from_ || work->second.first >= until_ ||
        order.state() == v1::ORDER_STATE_CANCELLED) {
      continue;
    }
    begun.push_back(&order);
    ids.insert(order.id());
    int64_t& newest = newest_revisions[order.product_id()];
    newest = std::max(newest, order.product_revision());
  }
  std::ranges::stable_sort(begun, {},
                           [&](const v1::Order* order) { return work_.at(order->id()).age; });

  v1::FloorFile file;
  *file.mutable_start_time() = StampOf(from_);
  for (const v1::Order* order : begun) {
    const bool is_newest = order->product_revision() == newest_revisions[order->product_id()];
    const std::string product_id =
        is_newest ? order->product_id()
                  : absl::StrCat(order->product_id(), "@", order->product_revision());
    auto product = std::ranges::find(file.products(), product_id, &v1::Product::id);
    if (product == file.products().end()) {
      REJIG_ASSIGN_OR_RETURN(*file.add_products(),
                             find_product(order->product_id(), order->product_revision()));
      file.mutable_products()->rbegin()->set_id(product_id);
      product = file.products().end() - 1;
    }
    v1::Order& written = *file.add_orders();
    written.set_id(order->id());
    written.set_product_id(product_id);
    written.set_station_id(order->station_id());
    written.set_priority(order->priority());
    if (order->has_due_time()) *written.mutable_due_time() = order->due_time();
    *written.mutable_release_time() =
        StampOf(std::max({from_, TimeOf(order->create_time()), TimeOf(order->release_time())}));
    for (const std::string& id : order->after_order_ids()) {
      if (ids.contains(id)) written.add_after_order_ids(id);
    }
    const std::map<std::string, double>& seconds = work_.at(order->id()).seconds;
    for (const v1::Part& part : product->parts()) {
      if (!seconds.contains(part.id())) continue;
      v1::TrueWork& step = *file.add_work();
      step.set_order_id(order->id());
      step.set_part_id(part.id());
      step.set_seconds(std::min(kMaxDurationSeconds, seconds.at(part.id())));
    }
  }
  // Today's stock says nothing of what there was then.
  for (const v1::Resource& resource : resources) (*file.add_resources() = resource).clear_stock();
  WriteOutages(now, file);
  return file;
}

std::vector<std::string> LogExport::LeftOut(const v1::FloorFile& file) const {
  std::vector<std::string> ids;
  for (const auto& [id, work] : work_) {
    if (work.in_period && std::ranges::count(file.orders(), id, &v1::Order::id) == 0)
      ids.push_back(id);
  }
  return ids;
}

}  // namespace rejig::simulation
