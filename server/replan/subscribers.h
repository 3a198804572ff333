#ifndef REJIG_SERVER_REPLAN_SUBSCRIBERS_H_
#define REJIG_SERVER_REPLAN_SUBSCRIBERS_H_

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "absl/time/time.h"
#include "server/floor/floor.h"
#include "server/replan/mailbox.h"
#include "server/replan/replanner.h"

namespace rejig {

// Who watches what, and what each is sent. Not thread-safe.
class Subscribers {
 public:
  using Box = std::shared_ptr<Mailbox>;
  using Plan = std::shared_ptr<const PublishedPlan>;

  Subscribers(const Floor& floor, const Replanner& replanner,
              std::function<absl::Time()> steady_clock)
      : floor_(floor), replanner_(replanner), steady_clock_(std::move(steady_clock)) {}

  // Each of these three first puts the current plans in the box. `plan` is null if there is none
  // yet.
  void WatchOrder(const std::string& order_id, const Plan& plan, const Box& box, absl::Time now);
  void WatchStation(const std::string& station_id, const Box& box, absl::Time now);
  void WatchAllOrders(const Box& box, absl::Time now);
  // These two kinds of watcher get no letters. They are only woken, for each event or whenever
  // plans are published, and fetch the news themselves.
  void WatchEvents(const Box& box);
  void WatchSchedule(const Box& box);

  // The replanner must know of the plans already.
  void Publish(const std::vector<Plan>& plans, absl::Time now);
  void Announce(const Change& change);

  // By the steady clock. Infinite while nobody watches.
  absl::Time next_heartbeat() const;
  void SendHeartbeatsIfDue(absl::Time now);
  void CloseAll(const absl::Status& why);

 private:
  struct Station {
    std::vector<Box> boxes;
    // The plan that the boxes were last sent. The id is empty if they were told that there is no
    // order.
    std::string order_id;
    int64_t revision = 0;
  };

  std::shared_ptr<Envelope> EnvelopeOf(const Plan& plan, absl::Time now) const;
  void RefreshStation(const std::string& station_id, Station& station,
                      const std::map<std::string, Plan>& news, absl::Time now);
  void Add(std::vector<Box>& boxes, const Box& box);
  template <typename Visit>
  void ForEachList(Visit visit);

  const Floor& floor_;
  const Replanner& replanner_;
  const std::function<absl::Time()> steady_clock_;
  std::map<std::string, std::vector<Box>> orders_;
  std::map<std::string, Station> stations_;
  std::vector<Box> all_orders_;
  std::vector<Box> events_;
  std::vector<Box> schedules_;
  // Every subscriber, sorted by when its next heartbeat is due.
  std::deque<std::pair<absl::Time, Box>> heartbeats_;
};

}  // namespace rejig

#endif  // REJIG_SERVER_REPLAN_SUBSCRIBERS_H_
