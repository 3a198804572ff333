#ifndef REJIG_CLIENTS_CLIENT_CLIENT_H_
#define REJIG_CLIENTS_CLIENT_CLIENT_H_

#include <atomic>
#include <functional>
#include <memory>
#include <string>

#include <vector>
#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "google/protobuf/message.h"

namespace grpc {
class Channel;
class ClientContext;
class Status;
}  // namespace grpc

namespace rejig {

struct Credentials {
  // A token's secret.
  std::string token;
  // PEM text. With an authority to vouch for the daemon, TLS is used.
  std::string authority;
  std::string certificate;
  std::string key;
};

// Calls a daemon over gRPC. The request's type picks the call. Thread-safe.
class Client {
 public:
  using Message = google::protobuf::Message;

  // HOST:PORT, or several with commas between: a call goes to the one that last served, and on to
  // the others while they are UNAVAILABLE. So give changes a request id. Connects on first use.
  explicit Client(std::string addresses, const Credentials& credentials = {});

  // UNAVAILABLE, naming the address, if no daemon answers.
  absl::Status Call(const Message& request, Message& response) const;

  template <typename Response>
  absl::StatusOr<Response> Call(const Message& request) const {
    Response response;
    if (absl::Status status = Call(request, response); !status.ok()) return status;
    return response;
  }

  // Reads a stream into `response`, until `on_response` returns false or the stream fails. It fails
  // within about 8 s of the daemon falling silent.
  absl::Status Watch(const Message& request, Message& response,
                     const std::function<bool()>& on_response) const;

  // Sends `request` each time that `refill` returns true, then reads the answer. It stays with one
  // daemon.
  absl::Status Feed(const Message& request, const std::function<bool()>& refill,
                    Message& response) const;

  // Any unary method, such as gRPC's own health check, with its messages as bytes.
  absl::StatusOr<std::string> CallRaw(const std::string& path, const std::string& request) const;

 private:
  absl::Status OnAnyDaemon(
      const std::function<grpc::Status(grpc::Channel&, grpc::ClientContext&)>& call) const;

  std::string addresses_;
  Credentials credentials_;
  std::vector<std::shared_ptr<grpc::Channel>> channels_;
  mutable std::atomic<size_t> serving_ = 0;
};

}  // namespace rejig

#endif  // REJIG_CLIENTS_CLIENT_CLIENT_H_
