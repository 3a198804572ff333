#include "server/mqtt/outbox.h"

#include "engine/formats/json.h"
#include "engine/model/status_macros.h"
#include "rejig/v1/event_calls.pb.h"
#include "rejig/v1/order_calls.pb.h"
#include "rejig/v1/plan_calls.pb.h"
#include "server/mqtt/inbox.h"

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

}  // namespace

absl::Status Outbox::Pump(const Publish& publish) {
  absl::Status status = Follow(publish);
  if (!status.ok()) Reset();
  return status;
}

void Outbox::Reset() {
  events_.reset();
  stations_.clear();
}

absl::Status Outbox::Follow(const Publish& publish) {
  bool may_have_more = !events_;
  if (!events_) {
    const v1::WatchEventsRequest request;
    REJIG_ASSIGN_OR_RETURN(events_,
                           calls_.Watch(api::MethodFor(request), BrokerContext(), request, wake_));
  }
  REJIG_RETURN_IF_ERROR(ReadReady<v1::WatchEventsResponse>(*events_, [&](const auto& news) {
    for (const v1::EventEntry& entry : news.event().entries()) {
      may_have_more |= entry.kind() == v1::EVENT_KIND_ORDER_CREATED ||
                       entry.kind() == v1::EVENT_KIND_PRODUCT_PUT;
    }
  }));
  if (may_have_more) REJIG_RETURN_IF_ERROR(FindStations());
  for (const auto& station : stations_) {
    REJIG_RETURN_IF_ERROR(ReadReady<v1::WatchPlansResponse>(*station.second, [&](const auto& news) {
      if (news.has_plan() || news.no_order())
        publish(station.first, news.has_plan() ? ToJsonLine(news.plan()) : "");
    }));
  }
  return absl::OkStatus();
}

absl::Status Outbox::FindStations() {
  v1::ListStationsRequest list;
  do {
    v1::ListStationsResponse page;
    REJIG_RETURN_IF_ERROR(calls_.Call(api::MethodFor(list), BrokerContext(), list, page));
    for (const v1::Station& station : page.stations()) {
      if (stations_.contains(station.id())) continue;
      v1::WatchPlansRequest watch;
      watch.set_station_id(station.id());
      api::Calls::Stream stream =
          calls_.Watch(api::MethodFor(watch), BrokerContext(), watch, wake_);
      if (absl::IsUnavailable(stream.status())) return stream.status();
      // A product may name a station whose id is too long to watch.
      if (stream.ok()) stations_[station.id()] = *std::move(stream);
    }
    list.set_page_token(page.next_page_token());
  } while (!list.page_token().empty());
  return absl::OkStatus();
}

}  // namespace rejig::mqtt
