#ifndef REJIG_TESTS_E2E_HARNESS_DAEMON_H_
#define REJIG_TESTS_E2E_HARNESS_DAEMON_H_

#include <string>
#include <vector>

#include "tests/e2e/harness/process.h"

namespace rejig::e2e {

// A real rejigd on loopback, ready once constructed.
class Daemon {
 public:
  explicit Daemon(const std::string& data, const std::string& address = "127.0.0.1:0")
      : process_({Program("rejigd"), "--data", data, "--grpc", address}) {
    const std::string line = process_.ReadLine();
    address_ = line.substr(line.rfind(' ') + 1);
  }

  const std::string& address() const { return address_; }
  Process& process() { return process_; }

  // Runs rejig against it.
  Finished Ask(std::vector<std::string> arguments) const {
    return Rejig(std::move(arguments), {.environment = {"REJIG_SERVER=" + address_}});
  }

 private:
  Process process_;
  std::string address_;
};

}  // namespace rejig::e2e

#endif  // REJIG_TESTS_E2E_HARNESS_DAEMON_H_
