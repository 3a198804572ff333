#ifndef REJIG_CLIENTS_CLIENT_CLIENT_H_
#define REJIG_CLIENTS_CLIENT_CLIENT_H_

#include <functional>
#include <memory>
#include <string>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "google/protobuf/message.h"

namespace grpc {
class Channel;
}  // namespace grpc

namespace rejig {

// Calls a daemon over gRPC. The request's type picks the call. Thread-safe.
class Client {
 public:
  using Message = google::protobuf::Message;

  // HOST:PORT. Connects on first use.
  explicit Client(std::string address);

  // UNAVAILABLE, naming the address, if no daemon answers.
  absl::Status Call(const Message& request, Message& response) const;

  template <typename Response>
  absl::StatusOr<Response> Call(const Message& request) const {
    Response response;
    if (absl::Status status = Call(request, response); !status.ok()) return status;
    return response;
  }

  // Reads a stream into `response`, until `on_response` returns false or the stream fails. It fails
  // within about 15 s of the daemon falling silent.
  absl::Status Watch(const Message& request, Message& response,
                     const std::function<bool()>& on_response) const;

  // Sends `request` each time that `refill` returns true, then reads the answer.
  absl::Status Feed(const Message& request, const std::function<bool()>& refill,
                    Message& response) const;

  // Any unary method, such as gRPC's own health check, with its messages as bytes.
  absl::StatusOr<std::string> CallRaw(const std::string& path, const std::string& request) const;

 private:
  std::string address_;
  std::shared_ptr<grpc::Channel> channel_;
};

}  // namespace rejig

#endif  // REJIG_CLIENTS_CLIENT_CLIENT_H_
