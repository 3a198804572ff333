#ifndef REJIG_SERVER_DOORS_MQTT_OUTBOX_H_
#define REJIG_SERVER_DOORS_MQTT_OUTBOX_H_

#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <utility>

#include "rejig/v1/plan.pb.h"
#include "server/api/calls.h"

namespace rejig::mqtt {

// Follows every station's plan, new stations too. Not thread-safe.
class Outbox {
 public:
  // The plan is null if the station has no order.
  using Publish = std::function<void(const std::string& station_id, const v1::Plan* plan)>;

  Outbox(api::Calls& calls, api::Wake wake) : calls_(calls), wake_(std::move(wake)) {}

  // Publishes what is new. After an error or a Reset, that is every station's plan.
  absl::Status Pump(const Publish& publish);
  void Reset();
  // Also follows this station, even if the floor does not list it.
  void Include(const std::string& station_id);

 private:
  absl::Status Follow(const Publish& publish);
  absl::Status FindStations();
  absl::Status Watch(const std::string& station_id);

  api::Calls& calls_;
  const api::Wake wake_;
  std::unique_ptr<api::ResponseStream> events_;
  std::map<std::string, std::unique_ptr<api::ResponseStream>> stations_;
  // The stations to follow from the next Pump on. A Reset puts every station here.
  std::set<std::string> included_;
};

}  // namespace rejig::mqtt

#endif  // REJIG_SERVER_DOORS_MQTT_OUTBOX_H_
