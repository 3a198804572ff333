#include "server/floor/reports.h"

#include <algorithm>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "engine/model/faults.h"
#include "engine/model/limits.h"
#include "engine/model/status_macros.h"
#include "server/floor/input.h"
#include "server/floor/presence.h"
#include "server/floor/times.h"

namespace rejig {
namespace {

absl::Status CheckStatus(int index, const v1::ResourceStatus& status, absl::Time now) {
  const auto field = [&](const char* name) { return absl::StrCat("statuses[", index, "].", name); };
  REJIG_RETURN_IF_ERROR(CheckId(field("resourceId"), status.resource_id()));
  REJIG_RETURN_IF_ERROR(CheckText(field("reason"), status.reason()));
  REJIG_RETURN_IF_ERROR(CheckTime(field("observeTime"), status.observe_time()));
  REJIG_RETURN_IF_ERROR(CheckTime(field("expectedBackTime"), status.expected_back_time()));
  if (status.availability() == v1::AVAILABILITY_UNSPECIFIED ||
      !v1::Availability_IsValid(status.availability())) {
    return absl::InvalidArgumentError(absl::StrCat(field("availability"), ": ",
                                                   Quoted(status.resource_id()),
                                                   " needs AVAILABILITY_UP or AVAILABILITY_DOWN"));
  }
  if (!v1::ReportSource_IsValid(status.source()))
    return absl::InvalidArgumentError(field("source") + ": it is unknown");
  if (status.has_back_in_seconds() &&
      (status.has_expected_back_time() ||
       !(status.back_in_seconds() >= 0 && status.back_in_seconds() <= kMaxDurationSeconds))) {
    return absl::InvalidArgumentError(
        field("backInSeconds") +
        ": it must be from 0 to a year, and not come with expectedBackTime");
  }
  if (TimeOf(status.expected_back_time()) > now + absl::Hours(24 * 366)) {
    return absl::InvalidArgumentError(field("expectedBackTime") + ": it is more than a year ahead");
  }
  return absl::OkStatus();
}

v1::ResourceStatus Normalized(v1::ResourceStatus status, v1::ReportSource usual_source,
                              absl::Time now) {
  if (status.source() == v1::REPORT_SOURCE_UNSPECIFIED) status.set_source(usual_source);
  if (!status.has_observe_time() || TimeOf(status.observe_time()) > now) {
    *status.mutable_observe_time() = StampOf(now);
  }
  if (status.has_back_in_seconds()) {
    *status.mutable_expected_back_time() =
        StampOf(TimeOf(status.observe_time()) + absl::Seconds(status.back_in_seconds()));
    status.clear_back_in_seconds();
  }
  if (status.availability() != v1::AVAILABILITY_DOWN) status.clear_expected_back_time();
  return status;
}

bool IsPersonsDown(const v1::ResourceStatus& status) {
  return status.availability() == v1::AVAILABILITY_DOWN &&
         status.source() == v1::REPORT_SOURCE_PERSON;
}

bool Repeats(const v1::ResourceStatus& report, const ResourceRecord* record) {
  if (!IsReportedAway(record)) return report.availability() == v1::AVAILABILITY_UP;
  const v1::ResourceStatus& old = record->status();
  return report.availability() == old.availability() && report.reason() == old.reason() &&
         IsPersonsDown(report) == IsPersonsDown(old) &&
         TimeOf(report.expected_back_time()) == TimeOf(old.expected_back_time());
}

bool IsUsed(const Floor& floor, const std::string& id) {
  const ResourceRecord* record = floor.FindResource(id);
  if (record != nullptr && record->declared()) return true;
  for (const auto& [product_id, revisions] : floor.products()) {
    for (const auto& [number, product] : revisions) {
      if (Mentions(*product.problem, id)) return true;
    }
  }
  return std::ranges::any_of(floor.live_orders(), [&](const std::string& order) {
    return floor.orders().at(order).order().station_id() == id;
  });
}

void SetStatus(const Floor& floor, const v1::ResourceStatus& status, absl::Time now,
               Change& change) {
  const std::string& id = status.resource_id();
  const ResourceRecord* old = floor.FindResource(id);
  ResourceRecord& record = change.resources[id].emplace(old != nullptr ? *old : ResourceRecord());
  record.mutable_resource()->set_id(id);
  *record.mutable_status() = status;
  record.set_overdue(status.has_expected_back_time() && TimeOf(status.expected_back_time()) <= now);

  v1::EventKind kind = v1::EVENT_KIND_RESOURCE_UNKNOWN;
  if (status.availability() == v1::AVAILABILITY_UP) kind = v1::EVENT_KIND_RESOURCE_UP;
  if (status.availability() == v1::AVAILABILITY_DOWN) kind = v1::EVENT_KIND_RESOURCE_DOWN;
  v1::EventEntry& entry = change.Log(kind, status.reason());
  entry.set_resource_id(id);
  if (status.has_expected_back_time())
    *entry.mutable_expected_back_time() = status.expected_back_time();
}

absl::Time SilentFrom(const Floor& floor, const ResourceRecord& record) {
  const double interval = record.resource().report_interval_seconds();
  if (interval == 0 || record.status().availability() == v1::AVAILABILITY_UNKNOWN ||
      IsPersonsDown(record.status())) {
    return absl::InfiniteFuture();
  }
  return floor.LastHeard(record.resource().id()) + absl::Seconds(1.5 * interval);
}

absl::Time OverdueFrom(const ResourceRecord& record) {
  const bool awaited = record.status().has_expected_back_time() && !record.overdue();
  return awaited ? TimeOf(record.status().expected_back_time()) : absl::InfiniteFuture();
}

}  // namespace

absl::StatusOr<Change> ReportResources(const Floor& floor, const Statuses& statuses,
                                       v1::ReportSource usual_source, absl::Time now,
                                       google::protobuf::RepeatedPtrField<std::string>& warnings) {
  if (statuses.size() > 10'000)
    return absl::InvalidArgumentError("statuses: past the limit of 10000");
  Change change;
  absl::flat_hash_set<absl::string_view> seen;
  for (int i = 0; i < statuses.size(); ++i) {
    REJIG_RETURN_IF_ERROR(CheckStatus(i, statuses[i], now));
    const std::string& id = statuses[i].resource_id();
    if (!seen.insert(id).second) {
      return absl::InvalidArgumentError(
          absl::StrCat("statuses[", i, "]: ", Quoted(id), " is reported twice"));
    }
    const auto warn = [&](const char* text) { warnings.Add(Quoted(id) + text); };
    const v1::ResourceStatus report = Normalized(statuses[i], usual_source, now);
    const ResourceRecord* record = floor.FindResource(id);
    const v1::ResourceStatus& old =
        record != nullptr ? record->status() : v1::ResourceStatus::default_instance();
    if (!floor.HoldersOf(id).empty() && (record == nullptr || !record->declared())) {
      warn(" is a skill: report on the resources that hold it");
    } else if (!IsUsed(floor, id)) {
      warn(" is not declared, and no product uses it");
    }

    const absl::Time observed = TimeOf(report.observe_time());
    Sighting& sighting = change.sightings.emplace_back(Sighting{id});
    if (observed < std::min(now, floor.LastObserved(id))) {
      warn(" has a report that was observed later, so this one is passed over");
    } else if (IsPersonsDown(old) && report.source() == v1::REPORT_SOURCE_SENSOR) {
      if (report.availability() == v1::AVAILABILITY_UP)
        warn(" stays down until a person reports it up");
    } else if (!Repeats(report, record)) {
      SetStatus(floor, report, now, change);
      if (change.resources[id]->overdue())
        warn(" is expected back in the past, so its outage has no known end");
    } else {
      sighting.observed = observed;
    }
  }
  return change;
}

Change ExpireStatuses(const Floor& floor, absl::Time now) {
  Change change;
  for (const auto& [id, record] : floor.resources()) {
    if (SilentFrom(floor, record) <= now) {
      v1::ResourceStatus unknown;
      unknown.set_resource_id(id);
      unknown.set_availability(v1::AVAILABILITY_UNKNOWN);
      unknown.set_source(v1::REPORT_SOURCE_SENSOR);
      // Silence is no observation: a report that was merely delayed still counts.
      *unknown.mutable_observe_time() = StampOf(floor.LastObserved(id));
      SetStatus(floor, unknown, now, change);
    } else if (OverdueFrom(record) <= now) {
      change.resources[id].emplace(record).set_overdue(true);
      change.Log(v1::EVENT_KIND_RESOURCE_OVERDUE, record.status().reason()).set_resource_id(id);
    }
  }
  return change;
}

absl::Time NextExpiry(const Floor& floor) {
  absl::Time next = absl::InfiniteFuture();
  for (const auto& [id, record] : floor.resources()) {
    next = std::min({next, SilentFrom(floor, record), OverdueFrom(record)});
  }
  return next;
}

}  // namespace rejig
