#include "server/doors/grpc/door.h"

#include <chrono>
#include <deque>

#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "engine/product/limits.h"
#include "grpcpp/ext/proto_server_reflection_plugin.h"
#include "grpcpp/health_check_service_interface.h"
#include "grpcpp/impl/codegen/server_callback_handlers.h"
#include "grpcpp/impl/service_type.h"
#include "server/doors/grpc/reactor.h"

namespace rejig {
namespace {

// What generated code would register, made from the descriptor instead. Unlike a generic service,
// this shows in reflection.
class DescribedService : public grpc::Service {
 public:
  explicit DescribedService(const DoorContext& door) {
    const google::protobuf::ServiceDescriptor& service = api::ShopFloorDescriptor();
    for (int i = 0; i < service.method_count(); ++i) {
      const google::protobuf::MethodDescriptor& method = *service.method(i);
      const std::string& path =
          paths_.emplace_back(absl::StrCat("/", service.full_name(), "/", method.name()));
      AddMethod(new grpc::internal::RpcServiceMethod(
          path.c_str(), grpc::internal::RpcMethod::BIDI_STREAMING, nullptr));
      MarkMethodRawCallback(
          i, new grpc::internal::CallbackBidiHandler<grpc::ByteBuffer, grpc::ByteBuffer>(
                 [&method, &door](grpc::CallbackServerContext* call) {
                   return Reactor::Start(method, door, *call);
                 }));
    }
  }

 private:
  std::deque<std::string> paths_;
};

std::shared_ptr<grpc::ServerCredentials> CredentialsOf(const api::Tls& tls) {
  if (!tls.on()) return grpc::InsecureServerCredentials();
  grpc::SslServerCredentialsOptions options(
      tls.client_authority.empty() ? GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE
                                   : GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY);
  options.pem_root_certs = tls.client_authority;
  options.pem_key_cert_pairs.push_back({tls.key, tls.certificate});
  return grpc::SslServerCredentials(options);
}

class Door : public GrpcDoor {
 public:
  explicit Door(api::Calls& calls)
      : context_{calls, call_threads_, stream_thread_}, service_(context_) {}

  ~Door() override {
    if (!server_) return;
    server_->GetHealthCheckService()->Shutdown();
    server_->Shutdown(std::chrono::system_clock::now() + std::chrono::milliseconds(200));
    // Destroying a pool would drop the tasks that are left.
    call_threads_.join();
    stream_thread_.join();
  }

  bool Listen(const std::string& address, const api::Tls& tls) {
    constexpr int kLargestMessage = kMaxModelBytes + (1 << 20);
    grpc::EnableDefaultHealthCheckService(true);
    grpc::reflection::InitProtoReflectionServerBuilderPlugin();
    grpc::ServerBuilder builder;
    builder.AddListeningPort(address, CredentialsOf(tls), &port_);
    // Otherwise a second daemon would silently share the port.
    builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
    builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
    builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 1000);
    // A client that vanishes must not keep its streams for hours.
    builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, 60'000);
    builder.SetMaxReceiveMessageSize(kLargestMessage);
    builder.RegisterService(&service_);
    server_ = builder.BuildAndStart();
    return server_ != nullptr;
  }

  int port() const override { return port_; }

  void SetServing(bool serving) override {
    for (const std::string& service : {std::string(), api::ShopFloorDescriptor().full_name()}) {
      server_->GetHealthCheckService()->SetServingStatus(service, serving);
    }
  }

 private:
  boost::asio::thread_pool call_threads_{12};
  boost::asio::thread_pool stream_thread_{1};
  const DoorContext context_;
  DescribedService service_;
  int port_ = 0;
  std::unique_ptr<grpc::Server> server_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<GrpcDoor>> GrpcDoor::Open(const std::string& address,
                                                         const api::Tls& tls, api::Calls& calls) {
  auto door = std::make_unique<Door>(calls);
  if (door->Listen(address, tls)) return door;
  return absl::UnavailableError(
      absl::StrCat("cannot listen for gRPC on ", Quoted(address),
                   ": the port is in use, or the address is not this machine's"));
}

}  // namespace rejig
