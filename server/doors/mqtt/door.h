#ifndef REJIG_SERVER_DOORS_MQTT_DOOR_H_
#define REJIG_SERVER_DOORS_MQTT_DOOR_H_

#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "server/api/calls.h"
#include "server/doors/mqtt/leadership.h"
#include "server/doors/mqtt/monitor.h"
#include "server/sensors/sensor.h"

namespace rejig::mqtt {

struct DoorOptions {
  std::string url;
  // In place of one in the URL.
  std::string password;
  // The certificate authorities for an mqtts:// broker. Empty: the system's.
  std::string authority_file;
  std::string prefix;
  // Empty: one is made up.
  std::string client_id;
  std::string sparkplug_host_id;
  std::vector<sensors::Sensor> sensors;
};

// Takes sensors' reports from a broker and publishes the stations' plans to it, on threads of its
// own. It keeps trying for as long as the broker is away.
class Door {
 public:
  // `calls` and `monitor` must outlive the door.
  static absl::StatusOr<std::unique_ptr<Door>> Open(const DoorOptions& options, api::Calls& calls,
                                                    const Leadership& leadership, Monitor& monitor);
  virtual ~Door() = default;
};

}  // namespace rejig::mqtt

#endif  // REJIG_SERVER_DOORS_MQTT_DOOR_H_
