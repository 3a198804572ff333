#ifndef REJIG_SERVER_DOORS_GRPC_REACTOR_H_
#define REJIG_SERVER_DOORS_GRPC_REACTOR_H_

// Private to door.cc, since gRPC takes long to compile.

#include <memory>
#include <string>
#include <utility>

#include "boost/asio/post.hpp"
#include "boost/asio/thread_pool.hpp"
#include "grpcpp/grpcpp.h"
#include "grpcpp/impl/codegen/proto_utils.h"
#include "server/api/calls.h"
#include "server/api/errors.h"

namespace rejig {

struct DoorContext {
  api::Calls& calls;
  // Handlers may block. Streams never do for long, and have a thread that no handler can take.
  boost::asio::thread_pool& call_threads;
  boost::asio::thread_pool& stream_thread;
};

// One call of any shape: on the wire, each is a stream of messages both ways. It owns itself until
// gRPC is done with it, and each task that it posts shares that ownership.
class Reactor : public grpc::ServerBidiReactor<grpc::ByteBuffer, grpc::ByteBuffer>,
                public std::enable_shared_from_this<Reactor> {
 public:
  static Reactor* Start(const google::protobuf::MethodDescriptor& method, const DoorContext& door,
                        const grpc::CallbackServerContext& call) {
    auto reactor = std::shared_ptr<Reactor>(new Reactor(method, door));
    // As in "ipv4:10.0.0.7:40312".
    const std::string peer = call.peer();
    reactor->context_.peer = peer.substr(peer.find(':') + 1, peer.rfind(':') - peer.find(':') - 1);
    const auto header = call.client_metadata().find("authorization");
    if (header != call.client_metadata().end()) {
      reactor->context_.authorization.assign(header->second.data(), header->second.size());
    }
    reactor->context_.only_serializes = true;
    reactor->self_ = reactor;
    if (reactor->Screen()) reactor->StartRead(&reactor->incoming_);
    return reactor.get();
  }

  void OnReadDone(bool ok) override {
    if (method_.server_streaming())
      return Post(door_.stream_thread, ok ? &Reactor::Subscribe : &Reactor::End);
    Post(door_.call_threads, ok ? &Reactor::Handle : &Reactor::End);
  }

  void OnWriteDone(bool ok) override {
    Post(door_.stream_thread, ok ? &Reactor::Written : &Reactor::Abandon);
  }

  // Only streams need this. Any other call has a read or a handler under way, which will end it.
  void OnCancel() override {
    if (method_.server_streaming()) Post(door_.stream_thread, &Reactor::Cancel);
  }

  void OnDone() override { const std::shared_ptr<Reactor> last = std::move(self_); }

 private:
  using Message = google::protobuf::Message;

  Reactor(const google::protobuf::MethodDescriptor& method, const DoorContext& door)
      : method_(method), door_(door), response_(api::NewMessage(*method.output_type())) {}

  void Post(boost::asio::thread_pool& pool, void (Reactor::*task)()) {
    boost::asio::post(pool, [self = shared_from_this(), task] { (self.get()->*task)(); });
  }

  void FinishWith(const absl::Status& status) {
    const api::Trailers trailers = status.ok() ? api::Trailers() : api::TrailersOf(status);
    stream_.reset();
    finished_ = true;
    Finish({static_cast<grpc::StatusCode>(status.code()), trailers.message, trailers.details});
  }

  // False once the call has been refused.
  bool Screen() {
    const absl::Status admitted = door_.calls.Screen(method_, context_, incoming_.Length());
    if (!admitted.ok()) FinishWith(admitted);
    return admitted.ok();
  }

  // Null once the call has been refused.
  std::unique_ptr<Message> ParseRequest() {
    if (!Screen()) return nullptr;
    std::unique_ptr<Message> request = api::NewMessage(*method_.input_type());
    if (grpc::SerializationTraits<Message>::Deserialize(&incoming_, request.get()).ok())
      return request;
    FinishWith(absl::InvalidArgumentError("the request is not a " + method_.input_type()->name()));
    return nullptr;
  }

  void Serialize(const Message& message) {
    grpc::Slice bytes(message.ByteSizeLong());
    message.SerializeWithCachedSizesToArray(const_cast<uint8_t*>(bytes.begin()));
    outgoing_ = grpc::ByteBuffer(&bytes, 1);
  }

  void Handle() {
    const std::unique_ptr<Message> request = ParseRequest();
    if (!request) return;
    const absl::Status status = door_.calls.Call(method_, context_, *request, *response_);
    if (!status.ok()) return FinishWith(status);
    if (method_.client_streaming()) return StartRead(&incoming_);
    Respond();
  }

  void Respond() {
    Serialize(*response_);
    StartWriteAndFinish(&outgoing_, {}, grpc::Status::OK);
  }

  // The client has sent its last message.
  void End() {
    if (method_.client_streaming()) return Respond();
    FinishWith(absl::InvalidArgumentError("the call has no request"));
  }

  // All that follows runs on the stream thread.

  void Subscribe() {
    const std::unique_ptr<Message> request = ParseRequest();
    if (!request) return;
    auto stream = door_.calls.Watch(method_, context_, *request,
                                    [this] { Post(door_.stream_thread, &Reactor::Pump); });
    if (!stream.ok()) return FinishWith(stream.status());
    stream_ = *std::move(stream);
    Pump();
  }

  void Pump() {
    if (!stream_ || writing_) return;
    if (cancelled_) return Abandon();
    const auto message = stream_->Poll();
    if (!message.ok()) return FinishWith(message.status());
    if (*message == nullptr && stream_->IsComplete()) return FinishWith(absl::OkStatus());
    if (*message == nullptr) return;
    Serialize(**message);
    writing_ = true;
    StartWrite(&outgoing_);
  }

  void Written() {
    writing_ = false;
    Pump();
  }

  void Cancel() {
    cancelled_ = true;
    Pump();
  }

  void Abandon() {
    if (method_.server_streaming() && !finished_)
      FinishWith(absl::CancelledError("the client has gone"));
  }

  const google::protobuf::MethodDescriptor& method_;
  const DoorContext& door_;
  api::CallContext context_;
  std::shared_ptr<Reactor> self_;
  grpc::ByteBuffer incoming_;
  grpc::ByteBuffer outgoing_;
  const std::unique_ptr<Message> response_;
  std::unique_ptr<api::ResponseStream> stream_;
  bool writing_ = false;
  bool cancelled_ = false;
  bool finished_ = false;
};

}  // namespace rejig

#endif  // REJIG_SERVER_DOORS_GRPC_REACTOR_H_
