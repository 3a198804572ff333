#include "server/daemon/settings.h"

#include <algorithm>
#include <thread>

#include "CLI/CLI.hpp"
#include "absl/strings/numbers.h"

namespace rejig {
namespace {

// Empty if the address is good.
std::string AddressFault(const std::string& address) {
  const size_t colon = address.rfind(':');
  int port = 0;
  const bool good = colon != std::string::npos && colon > 0 &&
                    absl::SimpleAtoi(address.substr(colon + 1), &port) && port >= 0 &&
                    port <= 65535;
  return good ? "" : "expected HOST:PORT, such as 127.0.0.1:50051";
}

}  // namespace

std::optional<int> ReadSettings(int argc, char** argv, Settings& settings) {
  settings.search_threads = std::max(1, static_cast<int>(std::thread::hardware_concurrency()) - 1);
  const CLI::Validator address(AddressFault, "");
  CLI::App app(
      "Rejig's daemon: holds products, takes reports, and keeps each station's plan current.",
      "rejigd");
  app.option_defaults()->always_capture_default();
  app.set_version_flag("--version", "rejigd " REJIG_VERSION);
  app.add_option("--data", settings.data, "The folder of the store; made if missing")
      ->type_name("DIR");
  app.add_option("--grpc", settings.grpc, "Where to serve gRPC; port 0 picks a free one")
      ->type_name("HOST:PORT")
      ->check(address);
  app.add_option("--search-ms", settings.search_milliseconds, "From a change to its settled plan")
      ->check(CLI::Range(1, 60'000));
  app.add_option("--search-threads", settings.search_threads,
                 "How many orders are searched at once")
      ->check(CLI::Range(1, 1024));
  app.add_option("--log-level", settings.log_level, "What to log, on standard error")
      ->check(CLI::IsMember({"debug", "info", "warn", "error"}));
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  return std::nullopt;
}

}  // namespace rejig
