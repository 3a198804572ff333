#ifndef REJIG_SERVER_MQTT_DOOR_H_
#define REJIG_SERVER_MQTT_DOOR_H_

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "server/api/calls.h"

namespace rejig::mqtt {

struct DoorOptions {
  std::string url;
  // In place of one in the URL.
  std::string password;
  // Who vouches for an mqtts:// broker. Empty: the system's authorities.
  std::string authority_file;
  std::string prefix;
};

// Takes sensors' reports from a broker and publishes the stations' plans to it, on a thread of its
// own. It keeps trying for as long as the broker is away.
class Door {
 public:
  // `calls` must outlive the door.
  static absl::StatusOr<std::unique_ptr<Door>> Open(const DoorOptions& options, api::Calls& calls);
  virtual ~Door() = default;
};

}  // namespace rejig::mqtt

#endif  // REJIG_SERVER_MQTT_DOOR_H_
