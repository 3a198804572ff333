#ifndef REJIG_SERVER_DOORS_HTTP_EXCHANGE_H_
#define REJIG_SERVER_DOORS_HTTP_EXCHANGE_H_

#include <chrono>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "absl/strings/string_view.h"

// HTTP as plain values, so that everything but the server itself runs without a socket.

namespace rejig::http {

// By lower-case name. The values of a repeated header are joined with ", ".
using Headers = std::map<std::string, std::string>;

struct Request {
  std::string method;
  // Still percent-encoded, and without the query.
  std::string path;
  Headers headers;
  std::string body;
  // The client's address.
  std::string peer;

  // Empty if it was not sent.
  absl::string_view header(const std::string& name) const {
    const auto found = headers.find(name);
    return found == headers.end() ? absl::string_view() : found->second;
  }
};

// A response body that is made over time. Destroying it ends whatever feeds it.
class BodyStream {
 public:
  struct Piece {
    std::string bytes;
    bool last = false;
  };

  virtual ~BodyStream() = default;

  // What is ready now, without blocking. After an empty result, the request's Wake tells when to
  // ask again. It is asked only once the piece before has been sent, so a slow reader holds up
  // nothing but itself.
  virtual std::optional<Piece> Poll() = 0;
};

// May be called from any thread, until the stream is destroyed.
using Wake = std::function<void()>;

struct Response {
  int status = 200;
  Headers headers;
  std::string body;
  // If set, it takes the place of `body`.
  std::shared_ptr<BodyStream> stream;
};

// How long a client is willing to wait, and what it is told when that has passed.
struct Timeout {
  std::chrono::milliseconds time;
  Response response;
  // Ends a stream that has begun.
  std::string last_piece;
};

// What a server serves. Its calls may run on several threads at once.
class Handler {
 public:
  virtual ~Handler() = default;

  // Sees a request before its body is read, and may answer it at once. Must not block.
  virtual std::optional<Response> Screen(const Request& request) const = 0;

  // Unset if the request names no limit. Must not block.
  virtual std::optional<Timeout> TimeoutOf(const Request& request) const = 0;

  // Answers a request that passed Screen. May block.
  virtual Response Handle(const Request& request, Wake wake) const = 0;
};

}  // namespace rejig::http

#endif  // REJIG_SERVER_DOORS_HTTP_EXCHANGE_H_
