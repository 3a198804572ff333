#include "server/replan/subscribers.h"

#include <algorithm>

#include "absl/container/btree_set.h"
#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "engine/base/reasons.h"
#include "engine/base/times.h"
#include "rejig/v1/plan_calls.pb.h"
#include "server/replan/queues.h"

namespace rejig {
namespace {

constexpr absl::Duration kHeartbeat = absl::Seconds(5);

}  // namespace

std::shared_ptr<Envelope> Subscribers::EnvelopeOf(const Plan& plan, absl::Time now) const {
  const v1::OrderState state =
      plan ? floor_.orders().at(plan->order_id).order().state() : v1::ORDER_STATE_UNSPECIFIED;
  return std::make_shared<Envelope>([plan, state, now](bool packed) {
    auto letter = std::make_shared<v1::WatchPlansResponse>();
    *letter->mutable_time() = StampOf(now);
    letter->set_no_order(!plan);
    letter->set_order_state(state);
    if (plan && packed) {
      letter->GetReflection()
          ->MutableUnknownFields(letter.get())
          ->AddLengthDelimited(v1::WatchPlansResponse::kPlanFieldNumber, plan->bytes);
    } else if (plan) {
      *letter->mutable_plan() = plan->Read();
    }
    return letter;
  });
}

void Subscribers::Add(std::vector<Box>& boxes, const Box& box) {
  boxes.push_back(box);
  heartbeats_.emplace_back(steady_clock_() + kHeartbeat, box);
}

void Subscribers::WatchOrder(const std::string& order_id, const Plan& plan, const Box& box,
                             absl::Time now) {
  Add(orders_[order_id], box);
  if (plan) box->Put(order_id, EnvelopeOf(plan, now));
}

void Subscribers::WatchStation(const std::string& station_id, const Box& box, absl::Time now) {
  const Plan plan = OfferedAt(floor_, replanner_, station_id);
  Station& station = stations_[station_id];
  if (station.boxes.empty() && plan) station = {{}, plan->order_id, plan->revision};
  Add(station.boxes, box);
  box->Put("", EnvelopeOf(plan, now));
}

void Subscribers::WatchAllOrders(const Box& box, absl::Time now) {
  Add(all_orders_, box);
  if (floor_.live_orders().empty()) box->Put("", EnvelopeOf(nullptr, now));
  for (const std::string& id : floor_.live_orders()) {
    const Standing* standing = replanner_.Find(id);
    if (standing != nullptr && standing->plan) box->Put(id, EnvelopeOf(standing->plan, now));
  }
}

void Subscribers::WatchEvents(const Box& box) { Add(events_, box); }

void Subscribers::WatchSchedule(const Box& box) { Add(schedules_, box); }

void Subscribers::Publish(const std::vector<Plan>& plans, absl::Time now) {
  std::map<std::string, Plan> news;
  absl::btree_set<std::string> station_ids;
  for (const Plan& plan : plans) {
    news[plan->order_id] = plan;
    if (const auto watched = orders_.find(plan->order_id); watched != orders_.end()) {
      const std::shared_ptr<Envelope> letter = EnvelopeOf(plan, now);
      for (const Box& box : watched->second) box->Put(plan->order_id, letter);
    }
    for (const auto& [station_id, work] : plan->work) station_ids.insert(station_id);
  }
  for (auto& [station_id, station] : stations_) {
    if (station_ids.contains(station_id) || news.contains(station.order_id)) {
      RefreshStation(station_id, station, news, now);
    }
  }
  // Each of these watchers gets its own envelopes, so that one who never reads does not keep in
  // memory the letters that others have opened.
  for (const Box& box : all_orders_) {
    for (const Plan& plan : plans) box->Put(plan->order_id, EnvelopeOf(plan, now));
  }
  for (const Box& box : schedules_) box->Wake();
}

void Subscribers::RefreshStation(const std::string& station_id, Station& station,
                                 const std::map<std::string, Plan>& news, absl::Time now) {
  // The station sees how its order ended before it sees the next.
  if (news.contains(station.order_id) && !floor_.live_orders().contains(station.order_id)) {
    const std::shared_ptr<Envelope> ending = EnvelopeOf(news.at(station.order_id), now);
    for (const Box& box : station.boxes) box->Put("ended", ending);
  }
  const Plan plan = OfferedAt(floor_, replanner_, station_id);
  const std::string order_id = plan ? plan->order_id : "";
  const int64_t revision = plan ? plan->revision : 0;
  if (order_id == station.order_id && revision == station.revision) return;
  station.order_id = order_id;
  station.revision = revision;
  const std::shared_ptr<Envelope> offer = EnvelopeOf(plan, now);
  for (const Box& box : station.boxes) box->Put("", offer);
}

void Subscribers::Announce(const Change& change) {
  for (const Box& box : events_) box->Wake();
  for (const auto& [id, record] : change.orders) {
    if (record || !orders_.contains(id)) continue;
    for (const Box& box : orders_.at(id)) {
      box->Close(
          WithReason(absl::NotFoundError(absl::StrCat("order ", Quoted(id), " has been deleted")),
                     v1::REASON_KIND_NO_SUCH_ORDER, {.orders = {id}}));
    }
    orders_.erase(id);
  }
}

template <typename Visit>
void Subscribers::ForEachList(Visit visit) {
  for (auto& [id, boxes] : orders_) visit(boxes);
  for (auto& [id, station] : stations_) visit(station.boxes);
  visit(all_orders_);
  visit(events_);
  visit(schedules_);
}

absl::Time Subscribers::next_heartbeat() const {
  return heartbeats_.empty() ? absl::InfiniteFuture() : heartbeats_.front().first;
}

void Subscribers::SendHeartbeatsIfDue(absl::Time now) {
  const auto heartbeat = std::make_shared<Envelope>([now](bool /*packed*/) {
    auto letter = std::make_shared<v1::WatchPlansResponse>();
    *letter->mutable_time() = StampOf(now);
    return letter;
  });
  bool some_left = false;
  // Send a few at a time, since a thousand at once would hold up a plan. They then stay spread out.
  for (size_t most = 10 + heartbeats_.size() / 200; most > 0 && next_heartbeat() <= steady_clock_();
       --most) {
    Box box = std::move(heartbeats_.front().second);
    heartbeats_.pop_front();
    box->PutIfEmpty(heartbeat);
    some_left |= box->abandoned();
    heartbeats_.emplace_back(steady_clock_() + kHeartbeat, std::move(box));
  }
  if (!some_left) return;
  const auto is_abandoned = [](const auto& box) { return box->abandoned(); };
  std::erase_if(heartbeats_, [&](const auto& entry) { return is_abandoned(entry.second); });
  ForEachList([&](std::vector<Box>& boxes) { std::erase_if(boxes, is_abandoned); });
  std::erase_if(orders_, [](const auto& entry) { return entry.second.empty(); });
  std::erase_if(stations_, [](const auto& entry) { return entry.second.boxes.empty(); });
}

void Subscribers::CloseAll(const absl::Status& why) {
  ForEachList([&](std::vector<Box>& boxes) {
    for (const Box& box : boxes) box->Close(why);
    boxes.clear();
  });
}

}  // namespace rejig
