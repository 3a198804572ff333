#include "server/doors/mqtt/inbox.h"

#include <algorithm>
#include <iterator>
#include <optional>

#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "engine/base/status_macros.h"
#include "engine/base/times.h"
#include "rejig/v1/event_calls.pb.h"
#include "rejig/v1/resource_calls.pb.h"

namespace rejig::mqtt {
namespace {

constexpr char kBrokerCaller[] = "mqtt";
// Past this many, only the newest reports on each resource are kept.
constexpr size_t kMostQueued = 10'000;
// A leader that has made this many changes since a report arrived has had time to apply it.
constexpr int64_t kLongestHistory = 5000;

bool BearsOnReports(const v1::Event& event, const v1::EventEntry& entry) {
  switch (entry.kind()) {
    case v1::EVENT_KIND_RESOURCE_UP:
    case v1::EVENT_KIND_RESOURCE_DOWN:
    case v1::EVENT_KIND_RESOURCE_DELETED:
      return true;
    // If the leader only noticed silence, that does not outdate a report which it did not hear.
    case v1::EVENT_KIND_RESOURCE_UNKNOWN:
      return !event.caller_name().empty() || !event.actor().empty();
    default:
      return false;
  }
}

}  // namespace

api::CallContext BrokerContext() {
  api::CallContext context{.peer = kBrokerCaller, .vouched = true};
  context.caller.set_name(kBrokerCaller);
  context.caller.set_role(v1::ROLE_OPERATOR);
  return context;
}

// Keeps each resource's last report. A report that arrived earlier but was observed later stays
// too, since only the floor can tell a late report from a wrong clock.
Inbox::Queue Inbox::Thinned(Queue entries) {
  struct Kept {
    size_t last;
    std::optional<size_t> observed_later;
  };
  const auto observed = [&](size_t i) { return TimeOf(entries[i].report.status.observe_time()); };
  std::map<std::string, Kept> kept;
  for (size_t i = 0; i < entries.size(); ++i) {
    const auto entry = kept.try_emplace(entries[i].report.status.resource_id(), Kept{i}).first;
    const size_t rival = entry->second.observed_later.value_or(entry->second.last);
    const bool is_late =
        entries[i].report.status.has_observe_time() && observed(i) < observed(rival);
    entry->second = {i, is_late ? std::optional(rival) : std::nullopt};
  }
  Queue thinned;
  for (size_t i = 0; i < entries.size(); ++i) {
    const Kept& its = kept.at(entries[i].report.status.resource_id());
    if (i == its.last || i == its.observed_later) thinned.push_back(std::move(entries[i]));
  }
  return thinned;
}

void Inbox::Put(sensors::Report report, const Arrival& arrival) {
  const absl::MutexLock lock(&mutex_);
  queue_.push_back({std::move(report), arrival});
  if (queue_.size() < 2 * thinned_size_ + kMostQueued) return;
  queue_ = Thinned(std::move(queue_));
  thinned_size_ = queue_.size();
}

Inbox::Queue Inbox::TakeAll(const Arrival& now) {
  const absl::MutexLock lock(&mutex_);
  for (Entry& entry : queue_) {
    if (entry.arrival.floor_revision < 0) entry.arrival.floor_revision = now.floor_revision;
  }
  thinned_size_ = 0;
  return std::exchange(queue_, {});
}

void Inbox::PutBack(Queue entries) {
  for (Entry& entry : entries) entry.held = true;
  entries = Thinned(std::move(entries));
  const absl::MutexLock lock(&mutex_);
  std::ranges::move(queue_, std::back_inserter(entries));
  queue_ = std::move(entries);
  thinned_size_ = queue_.size();
}

void Inbox::Hold(const Arrival& now) {
  absl::ReleasableMutexLock lock(&mutex_);
  const bool has_news =
      !queue_.empty() && (!queue_.back().held || queue_.front().arrival.floor_revision < 0);
  lock.Release();
  if (has_news) PutBack(TakeAll(now));
}

void Inbox::Deliver(const Arrival& now) {
  Queue entries = TakeAll(now);
  // Reports that piled up behind a held one have waited too, so only the newest are worth applying.
  if (!entries.empty() && entries.front().held) entries = Thinned(std::move(entries));
  if (!DeliverAll(entries, now).ok()) PutBack(std::move(entries));
}

bool Inbox::HasWaited(const Entry& entry, const Arrival& now) {
  return entry.held || now.time - entry.arrival.time > absl::Seconds(2);
}

absl::Status Inbox::DeliverAll(Queue& entries, const Arrival& now) {
  std::optional<int64_t> oldest;
  for (const Entry& entry : entries) {
    if (HasWaited(entry, now))
      oldest =
          std::min(oldest.value_or(entry.arrival.floor_revision), entry.arrival.floor_revision);
  }
  History history;
  if (oldest) {
    REJIG_ASSIGN_OR_RETURN(history, ReadHistory(*oldest));
  }
  // One at a time, so that a refused report takes no other with it.
  for (; !entries.empty(); entries.pop_front()) {
    const Entry& entry = entries.front();
    REJIG_ASSIGN_OR_RETURN(const bool outdated, IsOutdated(entry, history, now));
    if (outdated) {
      monitor_.Count(Tally::kOutdated);
      continue;
    }
    REJIG_RETURN_IF_ERROR(Send(entry, now));
  }
  return absl::OkStatus();
}

absl::StatusOr<Inbox::History> Inbox::ReadHistory(int64_t after) {
  v1::ListEventsRequest request;
  request.set_newest_first(true);
  request.set_after_floor_revision(after);
  request.set_page_size(1000);
  History history{.after = after};
  for (int64_t read = 0; read < kLongestHistory; read += request.page_size()) {
    v1::ListEventsResponse page;
    absl::Status listed = calls_.Call(api::MethodFor(request), BrokerContext(), request, page);
    if (absl::IsUnavailable(listed)) return listed;
    for (const v1::Event& event : page.events()) {
      const bool through_broker =
          event.caller_name() == kBrokerCaller && event.caller_token_id().empty();
      for (const v1::EventEntry& entry : event.entries()) {
        if (!BearsOnReports(event, entry)) continue;
        Changes& changes = history.by_resource[entry.resource_id()];
        int64_t& latest = through_broker ? changes.through_broker : changes.otherwise;
        latest = std::max(latest, event.floor_revision());
      }
      history.after = event.floor_revision() - 1;
    }
    // Damage to the log must not keep every later report out.
    if (!listed.ok() || page.next_page_token().empty()) break;
    request.set_page_token(page.next_page_token());
  }
  return history;
}

absl::StatusOr<bool> Inbox::IsOutdated(const Entry& entry, const History& history,
                                       const Arrival& now) {
  const bool has_waited = HasWaited(entry, now);
  if (!has_waited && !entry.report.retained) return false;
  const v1::ResourceStatus& status = entry.report.status;
  const int64_t seen = entry.arrival.floor_revision;
  const auto found = history.by_resource.find(status.resource_id());
  const Changes changes =
      has_waited && found != history.by_resource.end() ? found->second : Changes();
  if ((entry.held && seen < history.after) || changes.otherwise > seen) return true;

  v1::GetResourceRequest request;
  request.set_resource_id(status.resource_id());
  v1::GetResourceResponse response;
  absl::Status got = calls_.Call(api::MethodFor(request), BrokerContext(), request, response);
  if (absl::IsUnavailable(got)) return got;
  if (changes.through_broker > seen) {
    // If the connection has held, our last report is the newest that any daemon heard. If it has
    // not, the leader may have heard a newer one.
    if (entry.arrival.connection != now.connection) return true;
    // The last leader has applied this report, and its return time must not be reckoned anew.
    const v1::ResourceStatus& in_force = response.resource().status();
    if (entry.held && status.has_back_in_seconds() && in_force.has_expected_back_time() &&
        in_force.reason() == status.reason())
      return true;
  }
  // A source that reports at intervals will soon report again, and an old report must not make it
  // seem alive.
  const absl::Duration interval =
      absl::Seconds(response.resource().resource().report_interval_seconds());
  return interval > absl::ZeroDuration() && status.availability() != v1::AVAILABILITY_UNKNOWN &&
         (entry.report.retained || now.time - entry.arrival.time > interval);
}

absl::Status Inbox::Send(const Entry& entry, const Arrival& now) {
  v1::ReportResourcesRequest request;
  request.set_actor(entry.report.source);
  v1::ResourceStatus& status = *request.add_statuses() = entry.report.status;
  status.set_source(v1::REPORT_SOURCE_SENSOR);
  if (HasWaited(entry, now) && status.back_in_seconds() > 0 && !status.has_observe_time()) {
    const double waited = absl::ToDoubleSeconds(now.time - entry.arrival.time);
    status.set_back_in_seconds(std::max(0.0, status.back_in_seconds() - waited));
  }
  v1::ReportResourcesResponse response;
  absl::Status sent = calls_.Call(api::MethodFor(request), BrokerContext(), request, response);
  if (absl::IsUnavailable(sent)) return sent;
  const std::string from = " (from " + Quoted(entry.report.source) + ")";
  if (!sent.ok()) {
    const std::string subject =
        absl::StrCat("the report on ", Quoted(status.resource_id()), " is refused");
    monitor_.Count(Tally::kDropped);
    monitor_.Note(subject, absl::StrCat(subject, ": ", sent.message(), from));
    return absl::OkStatus();
  }
  for (const std::string& warning : response.warnings()) monitor_.Note(warning, warning + from);
  monitor_.Count(response.warnings().empty() ? Tally::kAccepted : Tally::kDoubted);
  return absl::OkStatus();
}

}  // namespace rejig::mqtt
