#ifndef REJIG_SERVER_DOORS_MQTT_SOURCE_TOPICS_H_
#define REJIG_SERVER_DOORS_MQTT_SOURCE_TOPICS_H_

#include <map>
#include <string>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "absl/time/time.h"
#include "server/sensors/sink.h"

namespace rejig::mqtt {

// Reads the messages of sources that publish to Rejig's own topics. Not thread-safe.
class SourceTopics {
 public:
  explicit SourceTopics(sensors::Sink& sink) : sink_(sink) {}

  // The topic is what follows "PREFIX/sources/", and `now` the time of day. An error says why the
  // message was dropped.
  absl::Status Receive(absl::string_view topic, absl::string_view payload, bool retained,
                       absl::Time now);

 private:
  void MarkUnknown(const std::string& source);

  sensors::Sink& sink_;
  // By resource: the source that last reported on it.
  std::map<std::string, std::string> sources_;
};

}  // namespace rejig::mqtt

#endif  // REJIG_SERVER_DOORS_MQTT_SOURCE_TOPICS_H_
