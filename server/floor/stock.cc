#include "server/floor/stock.h"

#include <algorithm>

#include "absl/container/btree_map.h"
#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "engine/base/status_macros.h"
#include "engine/base/times.h"
#include "engine/product/limits.h"
#include "engine/schedule/routing.h"
#include "server/floor/input.h"
#include "server/floor/presence.h"

namespace rejig {
namespace {

using Deliveries = google::protobuf::RepeatedPtrField<v1::Delivery>;
using schedule::Millionths;

constexpr int kMostDeliveries = 1000;

// In whole millionths, so that ten tenths make one.
double Sum(double a, double b) {
  return std::clamp(static_cast<double>(Millionths(a) + Millionths(b)) / 1e6, 0.0, kMaxQuantity);
}

void Announce(const v1::Delivery& delivery, Deliveries& deliveries) {
  const auto time_of = [](const v1::Delivery& other) { return TimeOf(other.time()); };
  const auto same = std::ranges::find(deliveries, time_of(delivery), time_of);
  if (same != deliveries.end()) deliveries.erase(same);
  if (Millionths(delivery.quantity()) > 0) *deliveries.Add() = delivery;
  std::ranges::sort(deliveries, {}, time_of);
}

void Receive(double quantity, ResourceRecord& record) {
  record.mutable_resource()->set_stock(Sum(record.resource().stock(), quantity));
  Deliveries& deliveries = *record.mutable_deliveries();
  while (!deliveries.empty() && quantity > 0) {
    const double announced = deliveries[0].quantity();
    deliveries[0].set_quantity(Sum(announced, -quantity));
    quantity = Sum(quantity, -announced);
    if (deliveries[0].quantity() == 0) deliveries.erase(deliveries.begin());
  }
}

void LogStock(const ResourceRecord& record, const std::string& reason, Change& change) {
  v1::EventEntry& entry = change.Log(v1::EVENT_KIND_STOCK_CHANGED, reason);
  entry.set_resource_id(record.resource().id());
  if (record.resource().has_stock()) entry.set_stock(record.resource().stock());
}

bool HasStock(const Floor& floor, const std::string& id) {
  const ResourceRecord* record = floor.FindResource(id);
  return record != nullptr && record->resource().has_stock();
}

}  // namespace

bool IsAboutStock(const v1::ResourceStatus& report) {
  return report.has_stock() || report.has_delivery() || report.received() != 0;
}

absl::Status CheckStockReport(const std::string& place, const v1::ResourceStatus& report,
                              absl::Time now) {
  REJIG_RETURN_IF_ERROR(CheckQuantity(place + "stock", report.stock()));
  REJIG_RETURN_IF_ERROR(CheckQuantity(place + "received", report.received()));
  if (report.has_stock() && report.received() != 0) {
    return absl::InvalidArgumentError(place + "received: it cannot come with stock");
  }
  if (!report.has_delivery()) return absl::OkStatus();
  const v1::Delivery& delivery = report.delivery();
  REJIG_RETURN_IF_ERROR(CheckQuantity(place + "delivery.quantity", delivery.quantity()));
  REJIG_RETURN_IF_ERROR(CheckTime(place + "delivery.time", delivery.time()));
  const absl::Duration ahead = TimeOf(delivery.time()) - now;
  if (delivery.quantity() > 0 && (ahead <= absl::ZeroDuration() || ahead > absl::Hours(24 * 366))) {
    return absl::InvalidArgumentError(
        place + "delivery.time: it must be within the year to come; what is here is `received`");
  }
  return absl::OkStatus();
}

absl::Status ReportStock(const Floor& floor, const v1::ResourceStatus& report, Change& change) {
  const std::string& id = report.resource_id();
  if (!report.has_stock() && !HasStock(floor, id)) {
    return absl::FailedPreconditionError(absl::StrCat(
        Quoted(id), " has endless stock: give its stock, even if that is 0, before a delivery"));
  }
  const bool was_changed = change.resources.contains(id);
  ResourceRecord& record = floor.EditResource(id, change);
  const std::string before = record.SerializeAsString();
  if (report.has_stock()) record.mutable_resource()->set_stock(Sum(report.stock(), 0));
  if (report.received() > 0) Receive(report.received(), record);
  if (report.has_delivery()) Announce(report.delivery(), *record.mutable_deliveries());
  if (record.deliveries_size() > kMostDeliveries) {
    return absl::ResourceExhaustedError(
        absl::StrCat(Quoted(id), " is past the limit of ", kMostDeliveries, " deliveries"));
  }
  if (record.SerializeAsString() != before) {
    record.set_stock_reported(true);
    LogStock(record, report.reason(), change);
  } else if (!was_changed) {
    change.resources.erase(id);
  }
  return absl::OkStatus();
}

void ExpireDeliveries(const Floor& floor, const ResourceRecord& record, absl::Time now,
                      Change& change) {
  const auto is_overdue = [&](const v1::Delivery& delivery) {
    return TimeOf(delivery.time()) <= now;
  };
  if (record.deliveries().empty() || !is_overdue(record.deliveries(0))) return;
  Deliveries& deliveries = *floor.EditResource(record.resource().id(), change).mutable_deliveries();
  deliveries.erase(deliveries.begin(), std::ranges::find_if_not(deliveries, is_overdue));
  LogStock(record, "a delivery is overdue", change);
}

Reasons FindShortages(const Floor& floor, const v1::Part& part, absl::Time now) {
  Reasons shortages;
  for (const auto& [id, quantity] :
       absl::btree_map<std::string, double>(part.consumes().begin(), part.consumes().end())) {
    const ResourceRecord* record = floor.FindResource(id);
    if (record == nullptr || Millionths(quantity) == 0) continue;
    const double stock = record->resource().stock();
    if (!WhereaboutsOf(record, now).there()) {
      shortages.push_back(DescribeAbsence(*record, now));
    } else if (record->resource().has_stock() && Millionths(stock) < Millionths(quantity)) {
      shortages.push_back(MakeReason(
          v1::REASON_KIND_STOCK_SHORT,
          absl::StrCat("it takes ", quantity, " of ", Quoted(id), ", and the stock is ", stock),
          {.resources = {id}, .needed = quantity, .available = stock}));
    }
  }
  return shortages;
}

void TakeStock(const Floor& floor, const v1::Part& part, StepRecord& step, Change& change) {
  for (const auto& [id, quantity] : part.consumes()) {
    if (!HasStock(floor, id)) continue;
    v1::Resource& material = *floor.EditResource(id, change).mutable_resource();
    (*step.mutable_consumed())[id] = std::min(quantity, material.stock());
    material.set_stock(Sum(material.stock(), -quantity));
  }
}

void ReturnStock(const Floor& floor, const StepRecord& step, Change& change) {
  for (const auto& [id, quantity] : step.consumed()) {
    if (!HasStock(floor, id)) continue;
    v1::Resource& material = *floor.EditResource(id, change).mutable_resource();
    material.set_stock(Sum(material.stock(), quantity));
  }
}

}  // namespace rejig
