#ifndef REJIG_SERVER_DAEMON_SETTINGS_H_
#define REJIG_SERVER_DAEMON_SETTINGS_H_

#include <optional>
#include <string>

namespace rejig {

struct Settings {
  std::string data = "rejig-data";
  std::string grpc = "127.0.0.1:50051";
  int search_milliseconds = 250;
  int search_threads = 1;
  std::string log_level = "info";
};

// Reads the command line. If the daemon is not to run, it has printed the help or what is wrong,
// and returns the exit code.
std::optional<int> ReadSettings(int argc, char** argv, Settings& settings);

}  // namespace rejig

#endif  // REJIG_SERVER_DAEMON_SETTINGS_H_
