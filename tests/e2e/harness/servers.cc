#include "tests/e2e/harness/servers.h"

#include <gtest/gtest.h>
#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <vector>

#include "absl/time/clock.h"

namespace rejig::e2e {
namespace {

std::vector<std::string> PostgresCommand(std::vector<std::string> command) {
  // Debian keeps these programs off the PATH.
  const std::string packaged = "/usr/lib/postgresql/15/bin/" + command[0];
  if (std::filesystem::exists(packaged)) command[0] = packaged;
  // They refuse to run as root.
  if (geteuid() == 0) {
    command.insert(command.begin(), {"setpriv", "--reuid=nobody", "--regid=nogroup",
                                     "--clear-groups", "--pdeathsig=QUIT"});
  }
  return command;
}

}  // namespace

int FreePort() {
  const int probe = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
  sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
  socklen_t size = sizeof address;
  EXPECT_EQ(bind(probe, reinterpret_cast<sockaddr*>(&address), size), 0);
  getsockname(probe, reinterpret_cast<sockaddr*>(&address), &size);
  close(probe);
  return ntohs(address.sin_port);
}

void Eventually(const std::function<bool()>& holds) {
  const absl::Time deadline = absl::Now() + absl::Minutes(1);
  while (!holds()) {
    ASSERT_LT(absl::Now(), deadline) << "it never came to pass";
    absl::SleepFor(absl::Milliseconds(20));
  }
}

void MakeCertificate(const TempFolder& folder, const std::string& name) {
  const Finished made = Process({"openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                                 "ec_paramgen_curve:P-256", "-nodes", "-subj", "/CN=" + name,
                                 "-addext", "subjectAltName=DNS:localhost,IP:127.0.0.1", "-keyout",
                                 folder.Path(name + ".key"), "-out", folder.Path(name + ".pem")})
                            .Wait();
  EXPECT_EQ(made.exit_code, 0) << made.err;
}

Postgres::Postgres() {
  std::filesystem::permissions(folder_.Path(""), std::filesystem::perms::all);
  const Finished made =
      Process(PostgresCommand({"initdb", "--no-sync", "--no-locale", "--auth=trust",
                               "--username=rejig", folder_.Path("data")}))
          .Wait();
  EXPECT_EQ(made.exit_code, 0) << made.err;
  Start();
}

void Postgres::Start() {
  server_.emplace(PostgresCommand(
      {"postgres", "-D", folder_.Path("data"), "-h", "127.0.0.1", "-p", port_, "-k", ""}));
  server_->AwaitText("ready to accept connections");
}

void Postgres::Stop() {
  if (!server_) return;
  server_->Signal(SIGQUIT);
  server_->Wait();
  server_.reset();
}

}  // namespace rejig::e2e
