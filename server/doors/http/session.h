#ifndef REJIG_SERVER_DOORS_HTTP_SESSION_H_
#define REJIG_SERVER_DOORS_HTTP_SESSION_H_

// Private to server.cc, since Beast takes long to compile.

#include <array>
#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "boost/asio/co_spawn.hpp"
#include "boost/asio/redirect_error.hpp"
#include "boost/asio/ssl.hpp"
#include "boost/asio/steady_timer.hpp"
#include "boost/asio/thread_pool.hpp"
#include "boost/asio/use_awaitable.hpp"
#include "boost/asio/write.hpp"
#include "boost/beast/core/flat_buffer.hpp"
#include "boost/beast/core/tcp_stream.hpp"
#include "boost/beast/http/parser.hpp"
#include "boost/beast/http/read.hpp"
#include "boost/beast/http/string_body.hpp"
#include "server/doors/http/exchange.h"
#include "server/doors/http/server.h"
#include "server/doors/http/wire.h"

namespace rejig::http {

namespace asio = boost::asio;
namespace beast = boost::beast;
using SslStream = asio::ssl::stream<beast::tcp_stream>;

// What the sessions of one server share. The counts belong to the network thread.
struct SessionContext {
  const Handler& handler;
  Limits limits;
  asio::thread_pool& call_threads;
  asio::thread_pool& stream_thread;
  size_t connections = 0;
  size_t requests_in_hand = 0;
  size_t body_bytes = 0;
};

// Adds to a count for as long as it lives.
class Share {
 public:
  Share(size_t& count, size_t amount) : count_(count) { Resize(amount); }
  Share(const Share&) = delete;
  Share& operator=(const Share&) = delete;
  ~Share() { Resize(0); }

  void Resize(size_t amount) { count_ += amount - std::exchange(amount_, amount); }

 private:
  size_t& count_;
  size_t amount_ = 0;
};

// One connection, run on the network thread. Stream is beast::tcp_stream or SslStream.
template <typename Stream>
class Session : public std::enable_shared_from_this<Session<Stream>> {
 public:
  Session(Stream stream, std::string peer, SessionContext& context)
      : stream_(std::move(stream)),
        peer_(std::move(peer)),
        context_(context),
        limits_(context.limits),
        connection_(context.connections, 1),
        wake_timer_(stream_.get_executor()) {}

  static asio::awaitable<void> Run(std::shared_ptr<Session> self) {
    if constexpr (std::is_same_v<Stream, SslStream>) {
      self->tcp().expires_after(self->limits_.header_time);
      co_await self->stream_.async_handshake(SslStream::server, self->NotingError());
      if (self->error_) co_return;
    }
    for (auto patience = self->limits_.header_time;; patience = self->limits_.idle_time) {
      if (self->buffer_.size() == 0) {
        self->tcp().expires_after(patience);
        co_await self->ReadSome();
      }
      if (self->error_) break;
      const bool keep_alive = co_await self->ServeRequest();
      if (!keep_alive) break;
    }
    self->tcp().close();
  }

 private:
  using Parser = beast::http::request_parser<beast::http::string_body>;
  using Clock = std::chrono::steady_clock;
  static constexpr size_t kSmallBodyBytes = 64 << 10;

  beast::tcp_stream& tcp() { return beast::get_lowest_layer(stream_); }
  auto NotingError() { return asio::redirect_error(asio::use_awaitable, error_); }

  template <typename Function>
  static asio::awaitable<std::invoke_result_t<Function>> Invoke(const Function& function) {
    co_return function();
  }

  // Returns whether the connection can take another request.
  asio::awaitable<bool> ServeRequest() {
    Parser parser;
    parser.header_limit(limits_.header_bytes);
    parser.body_limit(limits_.body_bytes);
    Share body_bytes(context_.body_bytes, 0);
    Request request;
    std::optional<Response> refusal = co_await ReadRequest(parser, request, body_bytes);
    Framing framing{.head_only = request.method == "HEAD",
                    .chunked = parser.get().version() >= 11,
                    .keep_alive = false};
    if (refusal) co_await Refuse(*refusal, framing);
    if (refusal || error_) co_return false;

    const Share in_hand(context_.requests_in_hand, 1);
    const std::optional<Timeout> timeout = context_.handler.TimeoutOf(request);
    deadline_ = timeout ? Clock::now() + timeout->time : Clock::time_point::max();
    StartHandler(request, timeout);
    while (!answer_ && Clock::now() < deadline_) co_await Doze(deadline_);
    if (!answer_) {
      co_await WriteResponse(timeout->response, framing);
      tcp().close();
      // The handler cannot be called off, and it still reads the request.
      while (!answer_) co_await Doze(Clock::time_point::max());
      Discard(std::move(answer_->stream));
      co_return false;
    }
    Response response = *std::exchange(answer_, std::nullopt);
    std::string().swap(request.body);
    body_bytes.Resize(0);
    buffer_.shrink_to_fit();

    framing.keep_alive = parser.keep_alive() && !response.stream;
    co_await WriteResponse(response, framing);
    if (response.stream) co_await WriteStream(std::move(response.stream), framing, timeout);
    co_return framing.keep_alive && !error_;
  }

  // Sets answer_ when it is done. Both arguments must last until then.
  void StartHandler(const Request& request, const std::optional<Timeout>& timeout) {
    asio::post(context_.call_threads, [&, self = this->shared_from_this(), wake = MakeWake(),
                                       network = stream_.get_executor()]() mutable {
      // If the client gave up while the request waited for a thread, the request is not begun.
      Response response =
          Clock::now() < deadline_ ? context_.handler.Handle(request, wake) : timeout->response;
      asio::post(network, [self = std::move(self), response = std::move(response)]() mutable {
        self->answer_ = std::move(response);
        self->WakeUp();
      });
    });
  }

  // Sleeps until that time, or until WakeUp is called.
  asio::awaitable<void> Doze(Clock::time_point until) {
    beast::error_code cancelled;
    wake_timer_.expires_at(until);
    co_await wake_timer_.async_wait(asio::redirect_error(asio::use_awaitable, cancelled));
  }

  // Returns a response if the request is refused or answered at once. Otherwise `request` has been
  // read whole, or error_ is set.
  asio::awaitable<std::optional<Response>> ReadRequest(Parser& parser, Request& request,
                                                       Share& body_bytes) {
    tcp().expires_after(limits_.header_time);
    co_await beast::http::async_read_header(stream_, buffer_, parser, NotingError());
    if (error_) co_return RefusalForError();
    request = HeadOf(parser.get());
    if (auto refusal = context_.handler.Screen(request)) co_return refusal;

    if (absl::EqualsIgnoreCase(request.header("expect"), "100-continue")) {
      co_await Write("HTTP/1.1 100 Continue\r\n\r\n", "");
    }
    tcp().expires_after(limits_.body_time);
    while (!error_ && !parser.is_done()) {
      co_await beast::http::async_read_some(stream_, buffer_, parser, NotingError());
      const size_t size = parser.get().body().size();
      body_bytes.Resize(size);
      if (size <= kSmallBodyBytes) continue;
      if (context_.body_bytes > limits_.total_body_bytes) co_return TooManyUploads();
      buffer_.reserve(kSmallBodyBytes);  // Beast reads only as much as the buffer has room for.
    }
    request.body = std::move(parser.get().body());
    co_return RefusalForError();
  }

  Request HeadOf(const beast::http::request_header<>& header) const {
    const std::string target(header.target());
    Request request{.method = std::string(header.method_string()),
                    .path = target.substr(0, target.find('?')),
                    .peer = peer_};
    for (const auto& field : header) {
      const auto [entry, is_first] = request.headers.try_emplace(
          absl::AsciiStrToLower(std::string(field.name_string())), field.value());
      if (!is_first) absl::StrAppend(&entry->second, ", ", std::string(field.value()));
    }
    return request;
  }

  // Returns nullopt if there is no error, or the client has gone.
  std::optional<Response> RefusalForError() const {
    using Error = beast::http::error;
    if (error_ == Error::header_limit) return HeadersTooLarge(limits_.header_bytes);
    if (error_ == Error::body_limit) return BodyTooLarge(limits_.body_bytes);
    if (error_ == Error::end_of_stream || error_ == Error::partial_message) return std::nullopt;
    if (error_.category() != make_error_code(Error::bad_method).category()) return std::nullopt;
    return NotHttp(error_.message());
  }

  asio::awaitable<void> Refuse(const Response& refusal, const Framing& framing) {
    co_await WriteResponse(refusal, framing);
    // Closing with bytes unread would reset the connection before the client had read the cause.
    if (!error_) tcp().socket().shutdown(asio::socket_base::shutdown_send, error_);
    tcp().expires_after(limits_.header_time);
    buffer_.reserve(kSmallBodyBytes);
    while (!error_) {
      buffer_.clear();
      co_await ReadSome();
    }
  }

  asio::awaitable<void> ReadSome() {
    const auto room = buffer_.prepare(std::max<size_t>(buffer_.capacity(), 1024));
    buffer_.commit(co_await stream_.async_read_some(room, NotingError()));
  }

  asio::awaitable<void> Write(absl::string_view first, absl::string_view second) {
    const std::array buffers{asio::buffer(first.data(), first.size()),
                             asio::buffer(second.data(), second.size())};
    tcp().expires_after(limits_.write_time);
    co_await asio::async_write(stream_, buffers, NotingError());
  }

  asio::awaitable<void> WriteResponse(const Response& response, const Framing& framing) {
    const std::string reason(obsolete_reason(beast::http::int_to_status(response.status)));
    const std::string head = ResponseHead(response, reason, framing);
    const absl::string_view body = framing.head_only ? absl::string_view() : response.body;
    co_await Write(head, body);
  }

  asio::awaitable<void> WriteStream(std::shared_ptr<BodyStream> body, const Framing& framing,
                                    const std::optional<Timeout>& timeout) {
    WatchForHangUp();
    const auto poll = [&] {
      return Clock::now() < deadline_ ? body->Poll() : BodyStream::Piece{timeout->last_piece, true};
    };
    while (!error_ && !hung_up_) {
      woken_ = false;
      const std::optional<BodyStream::Piece> piece =
          co_await asio::co_spawn(context_.stream_thread, Invoke(poll), asio::use_awaitable);
      if (piece) {
        const std::string bytes = Framed(*piece, framing);
        co_await Write(bytes, "");
        if (piece->last) break;
      } else if (!woken_) {
        co_await Doze(deadline_);
      }
    }
    Discard(std::move(body));
  }

  // Destroys the stream on the stream thread, because ending a stream may wait for a lock.
  void Discard(std::shared_ptr<BodyStream> body) {
    asio::post(context_.stream_thread, [body = std::move(body)] {});
  }

  // The client has nothing more to say, so any outcome of a read means that it has left.
  void WatchForHangUp() {
    tcp().expires_never();
    stream_.async_read_some(buffer_.prepare(1),
                            [self = this->shared_from_this()](beast::error_code, size_t) {
                              self->hung_up_ = true;
                              self->WakeUp();
                            });
  }

  Wake MakeWake() {
    return [session = this->weak_from_this(), executor = stream_.get_executor()] {
      asio::post(executor, [session] {
        if (const auto self = session.lock()) self->WakeUp();
      });
    };
  }

  void WakeUp() {
    woken_ = true;
    wake_timer_.cancel();
  }

  Stream stream_;
  const std::string peer_;
  SessionContext& context_;
  const Limits& limits_;
  const Share connection_;
  beast::flat_buffer buffer_;
  // The outcome of the latest read or write.
  beast::error_code error_;
  // The deadline of the request in hand.
  Clock::time_point deadline_;
  std::optional<Response> answer_;
  asio::steady_timer wake_timer_;
  bool woken_ = false;
  bool hung_up_ = false;
};

}  // namespace rejig::http

#endif  // REJIG_SERVER_DOORS_HTTP_SESSION_H_
