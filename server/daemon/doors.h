#ifndef REJIG_SERVER_DAEMON_DOORS_H_
#define REJIG_SERVER_DAEMON_DOORS_H_

#include <memory>

#include "server/daemon/settings.h"
#include "server/doors/grpc/door.h"
#include "server/doors/http/door.h"
#include "server/doors/http/server.h"
#include "server/doors/mqtt/door.h"
#include "server/site/site.h"

namespace rejig {

// Whether only this machine can reach the doors.
bool AreOnLoopback(const Settings& settings);

// The doors that the settings ask for. The site and the monitor must outlive them.
class Doors {
 public:
  Doors(Site& site, mqtt::Monitor& monitor) : site_(site), monitor_(monitor) {}
  ~Doors();

  // Prints their addresses on standard output, for scripts that asked for port 0.
  absl::Status Open(const Settings& settings);

 private:
  Site& site_;
  mqtt::Monitor& monitor_;
  std::unique_ptr<GrpcDoor> grpc_;
  std::unique_ptr<http::Door> routes_;
  std::unique_ptr<http::Server> http_;
  std::unique_ptr<mqtt::Door> mqtt_;
};

}  // namespace rejig

#endif  // REJIG_SERVER_DAEMON_DOORS_H_
