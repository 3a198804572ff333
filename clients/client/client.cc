#include "clients/client/client.h"

#include <chrono>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "engine/model/faults.h"
#include "engine/model/limits.h"
#include "google/protobuf/empty.pb.h"
#include "grpc/support/log.h"
#include "grpcpp/grpcpp.h"
#include "grpcpp/impl/codegen/client_unary_call.h"
#include "grpcpp/impl/codegen/proto_utils.h"
#include "grpcpp/support/sync_stream.h"

namespace rejig {
namespace {

using grpc::internal::RpcMethod;
using Message = Client::Message;

std::string PathOf(const Message& request) {
  return absl::StrCat("/rejig.v1.ShopFloorService/",
                      absl::StripSuffix(request.GetDescriptor()->name(), "Request"));
}

absl::Status FromGrpc(const grpc::Status& status, const std::string& address) {
  if (status.error_code() == grpc::StatusCode::UNAVAILABLE &&
      status.error_message().starts_with("failed to connect")) {
    return absl::UnavailableError(
        absl::StrCat("no daemon answers at ", Quoted(address),
                     "; start rejigd, or name another with --server or REJIG_SERVER"));
  }
  return {static_cast<absl::StatusCode>(status.error_code()), status.error_message()};
}

grpc::Status CallUnary(grpc::Channel& channel, const std::string& path, const Message& request,
                       Message& response) {
  grpc::ClientContext context;
  context.set_deadline(std::chrono::system_clock::now() + std::chrono::minutes(1));
  return grpc::internal::BlockingUnaryCall<Message, Message>(
      &channel, RpcMethod(path.c_str(), RpcMethod::NORMAL_RPC), &context, request, &response);
}

}  // namespace

Client::Client(std::string address) : address_(std::move(address)) {
  // Its lines repeat, less clearly, errors that the caller gets anyway.
  gpr_set_log_function([](gpr_log_func_args* /*line*/) {});
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(4 * kMaxModelBytes);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 10'000);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 5'000);
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 100);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 1'000);
  // Despite its name, this is how long one attempt to connect may take.
  arguments.SetInt(GRPC_ARG_MIN_RECONNECT_BACKOFF_MS, 3'000);
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  channel_ = grpc::CreateCustomChannel(address_, grpc::InsecureChannelCredentials(), arguments);
}

absl::Status Client::Call(const Message& request, Message& response) const {
  return FromGrpc(CallUnary(*channel_, PathOf(request), request, response), address_);
}

absl::StatusOr<std::string> Client::CallRaw(const std::string& path,
                                            const std::string& request) const {
  // An empty message keeps every field as an unknown one.
  google::protobuf::Empty in;
  google::protobuf::Empty out;
  if (!in.ParseFromString(request))
    return absl::InvalidArgumentError("the request is not a message");
  const absl::Status status = FromGrpc(CallUnary(*channel_, path, in, out), address_);
  return status.ok() ? absl::StatusOr<std::string>(out.SerializeAsString()) : status;
}

absl::Status Client::Watch(const Message& request, Message& response,
                           const std::function<bool()>& on_response) const {
  const std::string path = PathOf(request);
  grpc::ClientContext context;
  const std::unique_ptr<grpc::ClientReader<Message>> reader(
      grpc::internal::ClientReaderFactory<Message>::Create(
          channel_.get(), RpcMethod(path.c_str(), RpcMethod::SERVER_STREAMING), &context, request));
  while (reader->Read(&response)) {
    if (on_response()) continue;
    context.TryCancel();
    while (reader->Read(&response)) {
    }
    reader->Finish();
    return absl::OkStatus();
  }
  return FromGrpc(reader->Finish(), address_);
}

absl::Status Client::Feed(const Message& request, const std::function<bool()>& refill,
                          Message& response) const {
  const std::string path = PathOf(request);
  grpc::ClientContext context;
  const std::unique_ptr<grpc::ClientWriter<Message>> writer(
      grpc::internal::ClientWriterFactory<Message>::Create(
          channel_.get(), RpcMethod(path.c_str(), RpcMethod::CLIENT_STREAMING), &context,
          &response));
  while (refill() && writer->Write(request)) {
  }
  writer->WritesDone();
  return FromGrpc(writer->Finish(), address_);
}

}  // namespace rejig
