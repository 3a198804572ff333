#ifndef REJIG_TESTS_E2E_HARNESS_DAEMON_H_
#define REJIG_TESTS_E2E_HARNESS_DAEMON_H_

#include <algorithm>
#include <string>
#include <vector>

#include "tests/e2e/harness/process.h"

namespace rejig::e2e {

// A real rejigd on loopback, listening once constructed.
class Daemon {
 public:
  explicit Daemon(const std::string& data, const std::string& address = "127.0.0.1:0",
                  std::vector<std::string> flags = {})
      : process_(CommandOf(data, address, flags)), address_(ReadAddress()) {
    if (std::ranges::count(flags, "--http") > 0) http_address_ = ReadAddress();
  }

  const std::string& address() const { return address_; }
  const std::string& http_address() const { return http_address_; }
  Process& process() { return process_; }

  // Runs rejig against it.
  Finished Ask(std::vector<std::string> arguments) const {
    return Rejig(std::move(arguments), {.environment = {"REJIG_SERVER=" + address_}});
  }

 private:
  static std::vector<std::string> CommandOf(const std::string& data, const std::string& address,
                                            std::vector<std::string> flags) {
    flags.insert(flags.begin(), {Program("rejigd"), "--data", data, "--grpc", address});
    return flags;
  }

  std::string ReadAddress() {
    const std::string line = process_.ReadLine();
    return line.substr(line.rfind(' ') + 1);
  }

  Process process_;
  std::string address_;
  std::string http_address_;
};

}  // namespace rejig::e2e

#endif  // REJIG_TESTS_E2E_HARNESS_DAEMON_H_
