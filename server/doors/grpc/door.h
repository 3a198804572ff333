#ifndef REJIG_SERVER_DOORS_GRPC_DOOR_H_
#define REJIG_SERVER_DOORS_GRPC_DOOR_H_

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "server/api/calls.h"
#include "server/api/tls.h"

namespace rejig {

// Serves ShopFloorService over gRPC, with health checking and reflection.
class GrpcDoor {
 public:
  // Listens on HOST:PORT, where port 0 picks a free one. `calls` must outlive the door.
  static absl::StatusOr<std::unique_ptr<GrpcDoor>> Open(const std::string& address,
                                                        const api::Tls& tls, api::Calls& calls);

  // Gives calls in hand a moment to end, and cancels the rest.
  virtual ~GrpcDoor() = default;

  virtual int port() const = 0;
  // What health checks are told.
  virtual void SetServing(bool serving) = 0;
};

}  // namespace rejig

#endif  // REJIG_SERVER_DOORS_GRPC_DOOR_H_
