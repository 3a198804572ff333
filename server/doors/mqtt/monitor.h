#ifndef REJIG_SERVER_DOORS_MQTT_MONITOR_H_
#define REJIG_SERVER_DOORS_MQTT_MONITOR_H_

#include <map>
#include <string>

#include "absl/base/thread_annotations.h"
#include "absl/synchronization/mutex.h"
#include "absl/time/time.h"
#include "rejig/v1/status_calls.pb.h"

namespace rejig::mqtt {

enum class Tally { kAccepted, kDoubted, kDropped, kOutdated, kWithheldPlan, kRebirthRequest };

// Keeps what the metrics, the board and `rejig status` tell of the broker. Thread-safe.
class Monitor {
 public:
  Monitor();

  // An empty cause means that the daemon is listening. Each change is logged.
  void SetListening(const std::string& broker, const std::string& cause);
  void SetPublishing(bool publishing);
  void Count(Tally tally);
  // Keeps the latest text on each subject, and logs it at most once a minute.
  void Note(const std::string& subject, const std::string& text);

  v1::BrokerStatus Status() const;

 private:
  struct Entry {
    v1::Notice notice;
    // Both by the steady clock.
    absl::Time noted;
    absl::Time logged = absl::InfinitePast();
  };

  mutable absl::Mutex mutex_;
  v1::BrokerStatus status_ ABSL_GUARDED_BY(mutex_);
  std::map<std::string, Entry> notices_ ABSL_GUARDED_BY(mutex_);
  // Limits the log to one line a second: the time at which the lines so far will have been paid
  // off.
  absl::Time log_debt_ ABSL_GUARDED_BY(mutex_) = absl::InfinitePast();
};

}  // namespace rejig::mqtt

#endif  // REJIG_SERVER_DOORS_MQTT_MONITOR_H_
