#include "server/doors/http/server.h"

#include <sys/resource.h>

#include <algorithm>
#include <exception>
#include <thread>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "boost/asio/io_context.hpp"
#include "boost/asio/ip/tcp.hpp"
#include "engine/base/faults.h"
#include "engine/base/status_macros.h"
#include "server/api/address.h"
#include "server/doors/http/session.h"

namespace rejig::http {
namespace {

using Tcp = asio::ip::tcp;
using namespace std::chrono_literals;

// Calls mostly wait, for the disk or for a search, so there are more threads than cores.
constexpr int kCallThreads = 16;

// How many connections the process can hold and still open its other files.
size_t AffordableConnections() {
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  const rlimit raised{.rlim_cur = files.rlim_max, .rlim_max = files.rlim_max};
  if (setrlimit(RLIMIT_NOFILE, &raised) == 0) files = raised;
  return files.rlim_cur - files.rlim_cur / 4;
}

absl::StatusOr<Tcp::endpoint> Resolve(asio::io_context& network, absl::string_view address) {
  const std::optional<api::Address> parsed = api::ParseAddress(address);
  if (!parsed) {
    return absl::InvalidArgumentError(
        absl::StrCat("the HTTP address ", Quoted(address), " is not HOST:PORT"));
  }
  const std::string host(absl::StripSuffix(absl::StripPrefix(parsed->host, "["), "]"));
  beast::error_code error;
  const auto found = Tcp::resolver(network).resolve(host, std::to_string(parsed->port),
                                                    Tcp::resolver::passive, error);
  if (error || found.empty()) {
    return absl::InvalidArgumentError(
        absl::StrCat("cannot find the host ", Quoted(host), ": ", error.message()));
  }
  for (const auto& entry : found) {
    if (entry.endpoint().address().is_v4()) return entry.endpoint();
  }
  return found.begin()->endpoint();
}

absl::StatusOr<asio::ssl::context> SslContextOf(const api::Tls& tls) {
  asio::ssl::context context(asio::ssl::context::tls_server);
  SSL_CTX_set_min_proto_version(context.native_handle(), TLS1_2_VERSION);
  // With client certificates, OpenSSL fails a resumed session that has no such name.
  SSL_CTX_set_session_id_context(context.native_handle(),
                                 reinterpret_cast<const unsigned char*>("rejig"), 5);
  const char* part = "certificate, which must be PEM";
  try {
    context.use_certificate_chain(asio::buffer(tls.certificate));
    part = "key, which must be the certificate's, in PEM with no password";
    context.set_password_callback([](size_t, auto) { return std::string(); });
    context.use_private_key(asio::buffer(tls.key), asio::ssl::context::pem);
    if (tls.client_authority.empty()) return context;
    part = "client authority, which must be PEM";
    context.add_certificate_authority(asio::buffer(tls.client_authority));
    context.set_verify_mode(asio::ssl::verify_peer | asio::ssl::verify_fail_if_no_peer_cert);
    return context;
  } catch (const boost::system::system_error& error) {
    return absl::InvalidArgumentError(
        absl::StrCat("cannot use the TLS ", part, ": ", error.code().message()));
  }
}

// An exception means that memory has run out, which is meant to end the program.
void Rethrow(const std::exception_ptr& exception) {
  if (exception) std::rethrow_exception(exception);
}

class BeastServer : public Server {
 public:
  BeastServer(const Handler& handler, const Limits& limits)
      : context_{handler, limits, call_threads_, stream_thread_} {
    context_.limits.connections = std::min(limits.connections, AffordableConnections());
  }

  ~BeastServer() override {
    if (network_thread_.joinable()) {
      asio::co_spawn(network_, Drain(), Rethrow);
      network_thread_.join();
    }
    call_threads_.stop();
    stream_thread_.stop();
    call_threads_.join();
    stream_thread_.join();
  }

  absl::Status Listen(const std::string& address, const api::Tls& tls) {
    if (tls.on()) {
      REJIG_ASSIGN_OR_RETURN(ssl_, SslContextOf(tls));
    }
    REJIG_ASSIGN_OR_RETURN(const Tcp::endpoint endpoint, Resolve(network_, address));
    try {
      acceptor_ = Tcp::acceptor(network_, endpoint);
      port_ = acceptor_.local_endpoint().port();
    } catch (const boost::system::system_error& error) {
      return absl::UnavailableError(absl::StrCat("cannot listen for HTTP on ", Quoted(address),
                                                 ": ", error.code().message()));
    }
    asio::co_spawn(network_, Accept(), Rethrow);
    network_thread_ = std::thread([this] { network_.run(); });
    return absl::OkStatus();
  }

  int port() const override { return port_; }

 private:
  asio::awaitable<void> Pause() {
    asio::steady_timer timer(network_, 10ms);
    co_await timer.async_wait(asio::use_awaitable);
  }

  asio::awaitable<void> Accept() {
    while (acceptor_.is_open()) {
      beast::error_code error;
      Tcp::socket socket(network_);
      co_await acceptor_.async_accept(socket, asio::redirect_error(asio::use_awaitable, error));
      if (error) {
        co_await Pause();  // Most likely there are no files left: wait for one to close.
      } else if (context_.connections < context_.limits.connections) {
        Serve(std::move(socket));
      }
    }
  }

  void Serve(Tcp::socket socket) {
    beast::error_code error;
    const Tcp::endpoint peer = socket.remote_endpoint(error);
    if (error || socket.set_option(Tcp::no_delay(true), error)) return;
    beast::tcp_stream stream(std::move(socket));
    if (ssl_) return Spawn(SslStream(std::move(stream), *ssl_), peer);
    Spawn(std::move(stream), peer);
  }

  template <typename Stream>
  void Spawn(Stream stream, const Tcp::endpoint& peer) {
    auto session =
        std::make_shared<Session<Stream>>(std::move(stream), peer.address().to_string(), context_);
    asio::co_spawn(network_, Session<Stream>::Run(std::move(session)), Rethrow);
  }

  asio::awaitable<void> Drain() {
    acceptor_.close();
    const auto deadline = std::chrono::steady_clock::now() + 1s;
    while (context_.requests_in_hand > 0 && std::chrono::steady_clock::now() < deadline) {
      co_await Pause();
    }
    network_.stop();
  }

  std::optional<asio::ssl::context> ssl_;
  // context_ comes first so that it outlives the sessions, which count themselves in it and live
  // inside the pending work of the three executors below.
  SessionContext context_;
  asio::io_context network_{1};
  asio::thread_pool call_threads_{kCallThreads};
  asio::thread_pool stream_thread_{1};
  Tcp::acceptor acceptor_{network_};
  int port_ = 0;
  std::thread network_thread_;
};

}  // namespace

absl::Status CheckTls(const api::Tls& tls) {
  return tls.on() ? SslContextOf(tls).status() : absl::OkStatus();
}

absl::StatusOr<std::unique_ptr<Server>> Server::Start(const std::string& address,
                                                      const api::Tls& tls, const Handler& handler,
                                                      const Limits& limits) {
  auto server = std::make_unique<BeastServer>(handler, limits);
  REJIG_RETURN_IF_ERROR(server->Listen(address, tls));
  return server;
}

}  // namespace rejig::http
