#ifndef REJIG_SERVER_DAEMON_SETTINGS_H_
#define REJIG_SERVER_DAEMON_SETTINGS_H_

#include <optional>
#include <string>
#include <vector>

#include "server/api/access/quotas.h"
#include "server/api/handlers/file_limits.h"
#include "server/doors/mqtt/door.h"
#include "server/store/location.h"

namespace rejig {

struct Settings {
  StoreLocation store{.folder = "rejig-data"};
  // How long events are kept. 0: for ever.
  int keep_days = 0;
  std::string grpc = "127.0.0.1:50051";
  // Empty: no HTTP door.
  std::string http;
  std::vector<std::string> allowed_hosts;
  mqtt::DoorOptions mqtt;
  std::string tls_certificate;
  std::string tls_key;
  std::string tls_client_authority;
  bool insecure = false;
  // If set, the daemon only makes a token with this name.
  std::string admin_token_name;
  api::CallerLimits limits;
  int most_live_orders = 5000;
  api::FileLimits files;
  int search_milliseconds = 250;
  int search_threads = 1;
  bool learning = true;
  std::string log_level = "info";
  std::string log_format = "text";
};

// Flags win over the environment, and that over the settings file. If the daemon is not to run,
// this has printed the help or what is wrong, and returns the exit code.
std::optional<int> ReadSettings(int argc, char** argv, Settings& settings);

}  // namespace rejig

#endif  // REJIG_SERVER_DAEMON_SETTINGS_H_
