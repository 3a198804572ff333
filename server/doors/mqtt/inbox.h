#ifndef REJIG_SERVER_DOORS_MQTT_INBOX_H_
#define REJIG_SERVER_DOORS_MQTT_INBOX_H_

#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <utility>

#include "absl/base/thread_annotations.h"
#include "absl/status/statusor.h"
#include "absl/synchronization/mutex.h"
#include "absl/time/time.h"
#include "server/api/calls.h"
#include "server/doors/mqtt/monitor.h"
#include "server/sensors/sink.h"

namespace rejig::mqtt {

// The broker has checked the sender's credentials, so its reports count as an operator's.
api::CallContext BrokerContext();

// A moment shortly before a report arrived.
struct Arrival {
  // By the steady clock.
  absl::Time time;
  // Changes after this one may be newer than the report. -1 if no revision was known.
  int64_t floor_revision = -1;
  // Counts the connections to the broker.
  int64_t connection = 0;
};

// Keeps reports until the floor can take them. While the daemon stands by or cannot write, it keeps
// the newest report on each resource, and later applies those that no other change has overtaken.
// That is judged by floor revisions, since two daemons' clocks need not agree.
class Inbox {
 public:
  Inbox(api::Calls& calls, Monitor& monitor) : calls_(calls), monitor_(monitor) {}

  // From any thread. It never waits for the floor.
  void Put(sensors::Report report, const Arrival& arrival);
  // From one thread at a time. It may block for as long as a call does.
  void Deliver(const Arrival& now);
  // In place of Deliver, for a daemon that knows that it does not lead.
  void Hold(const Arrival& now);

 private:
  struct Entry {
    sensors::Report report;
    Arrival arrival;
    // The daemon has been unable to apply it.
    bool held = false;
  };
  using Queue = std::deque<Entry>;

  // The floor revisions of the latest changes to one resource.
  struct Changes {
    int64_t through_broker = -1;
    int64_t otherwise = -1;
  };
  struct History {
    std::map<std::string, Changes> by_resource;
    // The history covers every change after this floor revision.
    int64_t after = 0;
  };

  static Queue Thinned(Queue entries);
  static bool HasWaited(const Entry& entry, const Arrival& now);
  Queue TakeAll(const Arrival& now);
  void PutBack(Queue entries);
  absl::Status DeliverAll(Queue& entries, const Arrival& now);
  absl::StatusOr<History> ReadHistory(int64_t after);
  absl::StatusOr<bool> IsOutdated(const Entry& entry, const History& history, const Arrival& now);
  absl::Status Send(const Entry& entry, const Arrival& now);

  api::Calls& calls_;
  Monitor& monitor_;
  absl::Mutex mutex_;
  // Oldest first.
  Queue queue_ ABSL_GUARDED_BY(mutex_);
  // The queue's size when it was last thinned.
  size_t thinned_size_ ABSL_GUARDED_BY(mutex_) = 0;
};

}  // namespace rejig::mqtt

#endif  // REJIG_SERVER_DOORS_MQTT_INBOX_H_
