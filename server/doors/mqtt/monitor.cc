#include "server/doors/mqtt/monitor.h"

#include <algorithm>

#include "absl/time/clock.h"
#include "engine/base/times.h"
#include "engine/formats/text.h"
#include "server/clock/steady.h"
#include "spdlog/spdlog.h"

namespace rejig::mqtt {

Monitor::Monitor() {
  status_.set_cause("it has not answered yet");
  *status_.mutable_change_time() = StampOf(absl::Now());
}

void Monitor::SetListening(const std::string& broker, const std::string& cause) {
  const absl::MutexLock lock(&mutex_);
  if (status_.cause() == cause) return;
  if (status_.listening() != cause.empty()) *status_.mutable_change_time() = StampOf(absl::Now());
  status_.set_listening(cause.empty());
  status_.set_cause(cause);
  if (cause.empty()) return spdlog::info("MQTT: subscribed at {}", broker);
  spdlog::warn("MQTT: trying {} again: {}", broker, cause);
}

void Monitor::SetPublishing(bool publishing) {
  const absl::MutexLock lock(&mutex_);
  status_.set_publishing(publishing);
}

void Monitor::Count(Tally tally) {
  const absl::MutexLock lock(&mutex_);
  switch (tally) {
    case Tally::kAccepted:
      return status_.set_accepted_reports(status_.accepted_reports() + 1);
    case Tally::kDoubted:
      return status_.set_doubted_reports(status_.doubted_reports() + 1);
    case Tally::kDropped:
      return status_.set_dropped_messages(status_.dropped_messages() + 1);
    case Tally::kOutdated:
      return status_.set_outdated_reports(status_.outdated_reports() + 1);
    case Tally::kWithheldPlan:
      return status_.set_withheld_plans(status_.withheld_plans() + 1);
    case Tally::kRebirthRequest:
      return status_.set_rebirth_requests(status_.rebirth_requests() + 1);
  }
}

void Monitor::Note(const std::string& subject, const std::string& text) {
  const absl::Time now = SteadyNow();
  const absl::MutexLock lock(&mutex_);
  if (notices_.size() >= 100 && !notices_.contains(subject)) {
    notices_.erase(std::ranges::min_element(notices_, {},
                                            [](const auto& other) { return other.second.noted; }));
  }
  Entry& entry = notices_[subject];
  entry.noted = now;
  entry.notice.set_text(ValidUtf8(text));
  entry.notice.set_count(entry.notice.count() + 1);
  *entry.notice.mutable_time() = StampOf(absl::Now());
  // Neither one broken sensor nor a thousand may fill the log.
  if (now - entry.logged < absl::Minutes(1) || log_debt_ > now + absl::Seconds(20)) return;
  entry.logged = now;
  log_debt_ = std::max(log_debt_, now) + absl::Seconds(1);
  if (entry.notice.count() == 1) return spdlog::warn("MQTT: {}", entry.notice.text());
  spdlog::warn("MQTT: {} ({} times so far)", entry.notice.text(), entry.notice.count());
}

v1::BrokerStatus Monitor::Status() const {
  const absl::MutexLock lock(&mutex_);
  std::multimap<absl::Duration, const v1::Notice*> by_age;
  const absl::Time now = SteadyNow();
  for (const auto& [subject, entry] : notices_) by_age.emplace(now - entry.noted, &entry.notice);
  v1::BrokerStatus status = status_;
  for (const auto& [age, notice] : by_age) {
    if (age < absl::Hours(1)) *status.add_notices() = *notice;
  }
  return status;
}

}  // namespace rejig::mqtt
