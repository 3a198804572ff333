#include "server/doors/mqtt/outbox.h"

#include "engine/base/status_macros.h"
#include "rejig/v1/event_calls.pb.h"
#include "rejig/v1/order_calls.pb.h"
#include "rejig/v1/plan_calls.pb.h"
#include "server/doors/mqtt/inbox.h"

namespace rejig::mqtt {
namespace {

template <typename Response, typename Visit>
absl::Status ReadReady(api::ResponseStream& stream, Visit visit) {
  while (true) {
    REJIG_ASSIGN_OR_RETURN(const auto message, stream.Poll());
    if (!message) return absl::OkStatus();
    visit(static_cast<const Response&>(*message));
  }
}

// Every kind of event counts except the frequent ones, so that a new kind cannot hide a station.
bool MayAddStation(v1::EventKind kind) {
  return kind != v1::EVENT_KIND_RESOURCE_UP && kind != v1::EVENT_KIND_RESOURCE_DOWN &&
         kind != v1::EVENT_KIND_RESOURCE_UNKNOWN && kind != v1::EVENT_KIND_STEP_STARTED &&
         kind != v1::EVENT_KIND_STEP_COMPLETED;
}

}  // namespace

absl::Status Outbox::Pump(const Publish& publish) {
  absl::Status status = Follow(publish);
  if (!status.ok()) Reset();
  return status;
}

void Outbox::Reset() {
  events_.reset();
  for (const auto& [id, stream] : stations_) included_.insert(id);
  stations_.clear();
}

void Outbox::Include(const std::string& station_id) {
  if (!station_id.empty() && !stations_.contains(station_id)) included_.insert(station_id);
}

absl::Status Outbox::Watch(const std::string& station_id) {
  v1::WatchPlansRequest watch;
  watch.set_station_id(station_id);
  api::Calls::Stream stream = calls_.Watch(api::MethodFor(watch), BrokerContext(), watch, wake_);
  if (absl::IsUnavailable(stream.status())) return stream.status();
  // A product may name a station whose id is too long to watch.
  if (stream.ok()) stations_[station_id] = *std::move(stream);
  return absl::OkStatus();
}

absl::Status Outbox::Follow(const Publish& publish) {
  bool may_have_more = !events_;
  if (!events_) {
    const v1::WatchEventsRequest request;
    REJIG_ASSIGN_OR_RETURN(events_,
                           calls_.Watch(api::MethodFor(request), BrokerContext(), request, wake_));
  }
  REJIG_RETURN_IF_ERROR(ReadReady<v1::WatchEventsResponse>(*events_, [&](const auto& news) {
    for (const v1::EventEntry& entry : news.event().entries())
      may_have_more |= MayAddStation(entry.kind());
  }));
  if (may_have_more) REJIG_RETURN_IF_ERROR(FindStations());
  for (; !included_.empty(); included_.erase(included_.begin()))
    REJIG_RETURN_IF_ERROR(Watch(*included_.begin()));
  for (const auto& station : stations_) {
    REJIG_RETURN_IF_ERROR(ReadReady<v1::WatchPlansResponse>(*station.second, [&](const auto& news) {
      if (news.has_plan() || news.no_order())
        publish(station.first, news.has_plan() ? &news.plan() : nullptr);
    }));
  }
  return absl::OkStatus();
}

absl::Status Outbox::FindStations() {
  v1::ListStationsRequest list;
  do {
    v1::ListStationsResponse page;
    REJIG_RETURN_IF_ERROR(calls_.Call(api::MethodFor(list), BrokerContext(), list, page));
    for (const v1::Station& station : page.stations()) Include(station.id());
    list.set_page_token(page.next_page_token());
  } while (!list.page_token().empty());
  return absl::OkStatus();
}

}  // namespace rejig::mqtt
