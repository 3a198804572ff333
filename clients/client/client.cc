#include "clients/client/client.h"

#include <algorithm>
#include <chrono>
#include <optional>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "engine/base/faults.h"
#include "engine/base/reasons.h"
#include "engine/product/limits.h"
#include "google/protobuf/empty.pb.h"
#include "grpc/support/log.h"
#include "grpcpp/grpcpp.h"
#include "grpcpp/impl/codegen/client_unary_call.h"
#include "grpcpp/impl/codegen/proto_utils.h"
#include "grpcpp/support/sync_stream.h"
#include "rejig/v1/token_calls.pb.h"

namespace rejig {
namespace {

using grpc::internal::RpcMethod;
using Message = Client::Message;

std::string PathOf(const Message& request) {
  return absl::StrCat("/rejig.v1.ShopFloorService/",
                      absl::StripSuffix(request.GetDescriptor()->name(), "Request"));
}

bool IsUnreachable(const grpc::Status& status) {
  return status.error_code() == grpc::StatusCode::UNAVAILABLE &&
         status.error_message().starts_with("failed to connect");
}

gpr_timespec After(std::chrono::milliseconds time) {
  return gpr_time_add(gpr_now(GPR_CLOCK_MONOTONIC),
                      gpr_time_from_millis(time.count(), GPR_TIMESPAN));
}

// gRPC works on a new connection only while someone waits, and a call on a channel that has failed
// does not wait. The attempt would be left to a poll every 5 s, and could time out first.
void LetReconnect(grpc::Channel& channel) {
  if (channel.GetState(/*try_to_connect=*/false) == GRPC_CHANNEL_TRANSIENT_FAILURE)
    channel.WaitForConnected(After(std::chrono::milliseconds(50)));
}

absl::Status StatusOf(const grpc::Status& status) {
  // This is how nginx ends a call whose daemon has gone.
  if (status.error_code() == grpc::StatusCode::INTERNAL &&
      status.error_message().starts_with("Received RST_STREAM")) {
    return absl::UnavailableError("a proxy has lost the daemon");
  }
  if (status.error_code() == grpc::StatusCode::UNIMPLEMENTED && status.error_message().empty())
    return absl::UnimplementedError(
        "the daemon does not know this call; it may be an older version");
  v1::ErrorDetails details;
  details.ParseFromString(status.error_details());
  return WithReasons({static_cast<absl::StatusCode>(status.error_code()), status.error_message()},
                     ReasonsIn(details));
}

grpc::Status CallUnary(grpc::Channel& channel, grpc::ClientContext& context,
                       const std::string& path, const Message& request, Message& response) {
  context.set_deadline(After(std::chrono::minutes(1)));
  return grpc::internal::BlockingUnaryCall<Message, Message>(
      &channel, RpcMethod(path.c_str(), RpcMethod::NORMAL_RPC), &context, request, &response);
}

}  // namespace

Client::Client(std::string addresses, const Credentials& credentials)
    : addresses_(std::move(addresses)), credentials_(credentials) {
  // Its lines repeat, less clearly, errors that the caller gets anyway.
  gpr_set_log_function([](gpr_log_func_args* /*line*/) {});
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(4 * kMaxModelBytes);
  // These notice a frozen daemon about when its standby takes over.
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 3'000);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 5'000);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 100);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 1'000);
  // Despite its name, this is how long one attempt to connect may take.
  arguments.SetInt(GRPC_ARG_MIN_RECONNECT_BACKOFF_MS, 3'000);
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  const auto security =
      !credentials.authority.empty()
          ? grpc::SslCredentials({credentials.authority, credentials.key, credentials.certificate})
          : grpc::InsecureChannelCredentials();
  for (const absl::string_view address : absl::StrSplit(addresses_, ',')) {
    channels_.push_back(grpc::CreateCustomChannel(std::string(absl::StripAsciiWhitespace(address)),
                                                  security, arguments));
  }
}

absl::Status Client::OnAnyDaemon(
    const std::function<grpc::Status(grpc::Channel&, grpc::ClientContext&)>& call) const {
  if (addresses_.starts_with("http") && absl::StrContains(addresses_, "://")) {
    return absl::InvalidArgumentError(
        absl::StrCat(Quoted(addresses_), " is a URL; give the HOST:PORT of the daemon's --grpc"));
  }
  // gRPC would abort on such a header.
  if (!std::ranges::all_of(credentials_.token, absl::ascii_isgraph))
    return absl::UnauthenticatedError("the token holds a space or a stray character");
  absl::Status outcome = absl::UnavailableError(absl::StrCat(
      "no daemon answers at ", Quoted(addresses_),
      !credentials_.authority.empty() ? " with a certificate that is trusted, or it refuses ours"
                                      : " without TLS",
      "; start rejigd, or name another with --server or REJIG_SERVER"));
  const size_t first = serving_;
  for (size_t i = 0; i < channels_.size(); ++i) {
    const size_t index = (first + i) % channels_.size();
    LetReconnect(*channels_[index]);
    grpc::ClientContext context;
    if (!credentials_.token.empty())
      context.AddMetadata("authorization", "Bearer " + credentials_.token);
    const grpc::Status status = call(*channels_[index], context);
    if (IsUnreachable(status)) continue;
    outcome = StatusOf(status);
    if (absl::IsUnavailable(outcome)) continue;
    serving_ = index;
    break;
  }
  return outcome;
}

absl::Status Client::Call(const Message& request, Message& response) const {
  return OnAnyDaemon([&](grpc::Channel& channel, grpc::ClientContext& context) {
    return CallUnary(channel, context, PathOf(request), request, response);
  });
}

absl::StatusOr<std::string> Client::CallRaw(const std::string& path,
                                            const std::string& request) const {
  // An empty message keeps every field as an unknown one.
  google::protobuf::Empty in;
  google::protobuf::Empty out;
  if (!in.ParseFromString(request))
    return absl::InvalidArgumentError("the request is not a message");
  const absl::Status status =
      OnAnyDaemon([&](grpc::Channel& channel, grpc::ClientContext& context) {
        return CallUnary(channel, context, path, in, out);
      });
  return status.ok() ? absl::StatusOr<std::string>(out.SerializeAsString()) : status;
}

absl::Status Client::Watch(const Message& request, Message& response,
                           const std::function<bool()>& on_response) const {
  const std::string path = PathOf(request);
  return OnAnyDaemon([&](grpc::Channel& channel, grpc::ClientContext& context) {
    const std::unique_ptr<grpc::ClientReader<Message>> reader(
        grpc::internal::ClientReaderFactory<Message>::Create(
            &channel, RpcMethod(path.c_str(), RpcMethod::SERVER_STREAMING), &context, request));
    while (reader->Read(&response)) {
      if (on_response()) continue;
      context.TryCancel();
      while (reader->Read(&response)) {
      }
      reader->Finish();
      return grpc::Status::OK;
    }
    return reader->Finish();
  });
}

absl::Status Client::Feed(const Message& request, const std::function<bool()>& refill,
                          Message& response) const {
  // Finds the leader first, since what a standby swallowed could not be sent again.
  if (auto leader = Call<v1::GetCallerResponse>(v1::GetCallerRequest()); !leader.ok())
    return leader.status();
  const std::string path = PathOf(request);
  std::optional<grpc::Status> fed;
  return OnAnyDaemon([&](grpc::Channel& channel, grpc::ClientContext& context) {
    if (fed) return *fed;
    const std::unique_ptr<grpc::ClientWriter<Message>> writer(
        grpc::internal::ClientWriterFactory<Message>::Create(
            &channel, RpcMethod(path.c_str(), RpcMethod::CLIENT_STREAMING), &context, &response));
    while (refill() && writer->Write(request)) {
    }
    writer->WritesDone();
    return *(fed = writer->Finish());
  });
}

}  // namespace rejig
