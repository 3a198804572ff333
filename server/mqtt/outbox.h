#ifndef REJIG_SERVER_MQTT_OUTBOX_H_
#define REJIG_SERVER_MQTT_OUTBOX_H_

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <utility>

#include "server/api/calls.h"

namespace rejig::mqtt {

// Follows every station's plan, new stations too. Not thread-safe.
class Outbox {
 public:
  // The payload is a Plan in JSON, or empty if the station has no order.
  using Publish = std::function<void(const std::string& station_id, const std::string& payload)>;

  Outbox(api::Calls& calls, api::Wake wake) : calls_(calls), wake_(std::move(wake)) {}

  // Publishes what is new. After an error or a Reset, that is every station's plan.
  absl::Status Pump(const Publish& publish);
  void Reset();

 private:
  absl::Status Follow(const Publish& publish);
  absl::Status FindStations();

  api::Calls& calls_;
  const api::Wake wake_;
  std::unique_ptr<api::ResponseStream> events_;
  std::map<std::string, std::unique_ptr<api::ResponseStream>> stations_;
};

}  // namespace rejig::mqtt

#endif  // REJIG_SERVER_MQTT_OUTBOX_H_
