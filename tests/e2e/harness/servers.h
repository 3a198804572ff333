#ifndef REJIG_TESTS_E2E_HARNESS_SERVERS_H_
#define REJIG_TESTS_E2E_HARNESS_SERVERS_H_

#include <functional>
#include <optional>
#include <string>

#include "tests/e2e/harness/process.h"
#include "tests/e2e/harness/temp_folder.h"

// Real peers of the daemon, each private to one test and on loopback.
namespace rejig::e2e {

int FreePort();

// Asks again and again, and fails the test if a minute passes.
void Eventually(const std::function<bool()>& holds);

// A self-signed certificate for localhost, as NAME.pem and NAME.key.
void MakeCertificate(const TempFolder& folder, const std::string& name);

// Running once constructed.
class Postgres {
 public:
  Postgres();
  ~Postgres() { Stop(); }

  void Start();
  // As a crash would.
  void Stop();

  std::string url() const { return "postgresql://rejig@127.0.0.1:" + port_ + "/postgres"; }

 private:
  TempFolder folder_;
  const std::string port_ = std::to_string(FreePort());
  std::optional<Process> server_;
};

}  // namespace rejig::e2e

#endif  // REJIG_TESTS_E2E_HARNESS_SERVERS_H_
