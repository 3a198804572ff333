#include "server/replan/subscribers.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "engine/model/faults.h"
#include "rejig/v1/plan_calls.pb.h"
#include "server/floor/times.h"
#include "server/replan/queues.h"

namespace rejig {
namespace {

constexpr absl::Duration kHeartbeat = absl::Seconds(5);

}  // namespace

Letter Subscribers::LetterOf(const v1::Plan* plan, absl::Time now) const {
  auto letter = std::make_shared<v1::WatchPlansResponse>();
  *letter->mutable_time() = StampOf(now);
  letter->set_no_order(plan == nullptr);
  if (plan == nullptr) return letter;
  *letter->mutable_plan() = *plan;
  letter->set_order_state(floor_.orders().at(plan->order_id()).order().state());
  return letter;
}

void Subscribers::Add(std::vector<Box>& boxes, const Box& box, absl::Time now) {
  boxes.push_back(box);
  heartbeats_.emplace_back(now + kHeartbeat, box);
}

void Subscribers::WatchOrder(const std::string& order_id, const v1::Plan* plan, const Box& box,
                             absl::Time now) {
  Add(orders_[order_id], box, now);
  if (plan != nullptr) box->Put(order_id, LetterOf(plan, now));
}

const v1::Plan* Subscribers::OfferedPlan(const std::string& station_id) const {
  const OrderRecord* order = OfferedAt(floor_, replanner_, station_id);
  return order == nullptr ? nullptr : replanner_.Find(order->order().id())->plan.get();
}

void Subscribers::WatchStation(const std::string& station_id, const Box& box, absl::Time now) {
  const v1::Plan* plan = OfferedPlan(station_id);
  Station& station = stations_[station_id];
  if (station.boxes.empty() && plan != nullptr) station = {{}, plan->order_id(), plan->revision()};
  Add(station.boxes, box, now);
  box->Put("", LetterOf(plan, now));
}

void Subscribers::WatchAllOrders(const Box& box, absl::Time now) {
  Add(all_orders_, box, now);
  if (floor_.live_orders().empty()) box->Put("", LetterOf(nullptr, now));
  for (const std::string& id : floor_.live_orders()) {
    const Replanner::Track* track = replanner_.Find(id);
    if (track != nullptr && track->plan) box->Put(id, LetterOf(track->plan.get(), now));
  }
}

void Subscribers::WatchEvents(const Box& box, absl::Time now) { Add(events_, box, now); }

void Subscribers::Publish(const v1::Plan& plan, absl::Time now) {
  const Letter letter = LetterOf(&plan, now);
  if (const auto watched = orders_.find(plan.order_id()); watched != orders_.end()) {
    for (const Box& box : watched->second) box->Put(plan.order_id(), letter);
  }
  RefreshStation(plan.station_id(), plan, letter, now);
  const Names& named =
      floor_.ProductOf(floor_.orders().at(plan.order_id())).problem->vocabulary().stations;
  for (int i = 0; i < named.size(); ++i) RefreshStation(named[i], plan, letter, now);
  for (const Box& box : all_orders_) box->Put(plan.order_id(), letter);
}

void Subscribers::RefreshStation(const std::string& station_id, const v1::Plan& news,
                                 const Letter& letter, absl::Time now) {
  const auto watched = stations_.find(station_id);
  if (watched == stations_.end()) return;
  Station& station = watched->second;
  // The station sees how its order ended before it sees the next.
  if (station.order_id == news.order_id() && !floor_.live_orders().contains(news.order_id())) {
    for (const Box& box : station.boxes) box->Put("ended", letter);
  }
  const v1::Plan* plan = OfferedPlan(station_id);
  const v1::Plan& shown = plan != nullptr ? *plan : v1::Plan::default_instance();
  if (shown.order_id() == station.order_id && shown.revision() == station.revision) return;
  station.order_id = shown.order_id();
  station.revision = shown.revision();
  const Letter offer = plan == &news ? letter : LetterOf(plan, now);
  for (const Box& box : station.boxes) box->Put("", offer);
}

void Subscribers::Announce(const Change& change) {
  for (const Box& box : events_) box->Wake();
  for (const auto& [id, record] : change.orders) {
    if (record || !orders_.contains(id)) continue;
    for (const Box& box : orders_.at(id)) {
      box->Close(absl::NotFoundError(absl::StrCat("order ", Quoted(id), " has been deleted")));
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
}

absl::Time Subscribers::next_heartbeat() const {
  return heartbeats_.empty() ? absl::InfiniteFuture() : heartbeats_.front().first;
}

void Subscribers::SendHeartbeatsIfDue(absl::Time now) {
  auto heartbeat = std::make_shared<v1::WatchPlansResponse>();
  *heartbeat->mutable_time() = StampOf(now);
  bool some_left = false;
  // A few at a time, as a thousand at once would hold up a plan. They then stay spread out.
  for (size_t most = 10 + heartbeats_.size() / 200; most > 0 && next_heartbeat() <= now; --most) {
    Box box = std::move(heartbeats_.front().second);
    heartbeats_.pop_front();
    box->PutIfEmpty(heartbeat);
    some_left |= box->abandoned();
    heartbeats_.emplace_back(now + kHeartbeat, std::move(box));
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
