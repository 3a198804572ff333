#ifndef REJIG_SERVER_DOORS_HTTP_SERVER_H_
#define REJIG_SERVER_DOORS_HTTP_SERVER_H_

#include <chrono>
#include <cstddef>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "engine/product/limits.h"
#include "server/api/tls.h"
#include "server/doors/http/exchange.h"

namespace rejig::http {

struct Limits {
  size_t header_bytes = 16 << 10;
  // Room for the largest model file in base64.
  size_t body_bytes = kMaxModelBytes / 2 * 3;
  // For all the bodies being read or handled together. Past this, only small bodies are let in.
  size_t total_body_bytes = size_t{512} << 20;
  // Fewer, if the process may not open that many files.
  size_t connections = 10'000;
  // From a request's first byte to the end of its headers.
  std::chrono::milliseconds header_time = std::chrono::seconds(10);
  std::chrono::milliseconds body_time = std::chrono::seconds(60);
  // For the client to take one response, or one piece of a stream.
  std::chrono::milliseconds write_time = std::chrono::seconds(60);
  // Between requests on one connection.
  std::chrono::milliseconds idle_time = std::chrono::seconds(120);
};

// Says what is wrong with the certificates or the key.
absl::Status CheckTls(const api::Tls& tls);

// An HTTP/1.1 server. One thread moves all the bytes and never blocks, a pool runs the handler,
// and one more thread polls the streams, so no number of open streams takes a thread from a call.
class Server {
 public:
  // Listens on HOST:PORT, where port 0 picks a free one. The handler must outlive the server.
  // Raises the process's limit of open files as far as it may.
  static absl::StatusOr<std::unique_ptr<Server>> Start(const std::string& address,
                                                       const api::Tls& tls, const Handler& handler,
                                                       const Limits& limits = {});

  // Gives requests in hand a second to be answered, then closes every connection.
  virtual ~Server() = default;

  virtual int port() const = 0;
};

}  // namespace rejig::http

#endif  // REJIG_SERVER_DOORS_HTTP_SERVER_H_
