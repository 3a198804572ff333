#include <grpc/support/log.h>

#include <csignal>
#include <iostream>
#include <string>

#include "absl/synchronization/mutex.h"
#include "engine/model/faults.h"
#include "engine/model/status_macros.h"
#include "server/api/handlers/service.h"
#include "server/daemon/settings.h"
#include "server/grpc/door.h"
#include "server/store/sqlite_store.h"
#include "spdlog/sinks/stdout_color_sinks.h"
#include "spdlog/spdlog.h"

namespace rejig {
namespace {

void SetUpLogging(const std::string& level) {
  spdlog::set_default_logger(spdlog::stderr_color_mt("rejigd"));
  spdlog::set_pattern("%Y-%m-%dT%H:%M:%S.%e%z %^%l%$ %v");
  spdlog::set_level(spdlog::level::from_str(level));
  // The libraries' own lines repeat, less clearly, errors that reach the caller anyway.
  gpr_set_log_function(
      [](gpr_log_func_args* line) { spdlog::debug("gRPC: {}", Escaped(line->message)); });
  google::protobuf::SetLogHandler(
      [](google::protobuf::LogLevel, const char*, int, const std::string& line) {
        spdlog::debug("protobuf: {}", Escaped(line));
      });
}

// On standard output, for scripts that asked for port 0.
void Announce(const char* door, const std::string& address, int port) {
  std::cout << door << " listening on " << address.substr(0, address.rfind(':') + 1) << port << '\n'
            << std::flush;
}

absl::Status Serve(const Settings& settings) {
  // Blocked before any thread starts, so that only sigwait sees them.
  sigset_t endings;
  sigemptyset(&endings);
  sigaddset(&endings, SIGTERM);
  sigaddset(&endings, SIGINT);
  pthread_sigmask(SIG_BLOCK, &endings, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);

  REJIG_ASSIGN_OR_RETURN(std::unique_ptr<Store> store, OpenSqliteStore(settings.data));
  const SearchLimits search{.time = absl::Milliseconds(settings.search_milliseconds),
                            .threads = settings.search_threads};
  REJIG_ASSIGN_OR_RETURN(const std::unique_ptr<Plant> plant,
                         Plant::Open(std::move(store), {.search = search}));
  api::Service service(*plant);
  REJIG_ASSIGN_OR_RETURN(const std::unique_ptr<GrpcDoor> grpc,
                         GrpcDoor::Open(settings.grpc, service));
  Announce("grpc", settings.grpc, grpc->port());
  spdlog::info("serving from {}", Quoted(settings.data));

  int signal = 0;
  sigwait(&endings, &signal);
  spdlog::info("stopping");
  // Open streams have to end before the doors can close.
  service.Stop();
  return absl::OkStatus();
}

}  // namespace
}  // namespace rejig

int main(int argc, char** argv) {
  rejig::Settings settings;
  if (const std::optional<int> code = rejig::ReadSettings(argc, argv, settings)) return *code;
  rejig::SetUpLogging(settings.log_level);
  // Debian's Abseil is built with this on, and it slows every lock.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  const absl::Status served = rejig::Serve(settings);
  if (served.ok()) return 0;
  spdlog::error("{}", std::string(served.message()));
  return 1;
}
