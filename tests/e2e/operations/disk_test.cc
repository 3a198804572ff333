#include <sys/resource.h>

#include "clients/client/client.h"
#include "tests/e2e/operations/operations.h"

namespace rejig::e2e {
namespace {

using testing::HasSubstr;

TEST(Disk, WhileItIsFullChangesAreRefusedAndPlansServed) {
  const TempFolder folder;
  Daemon daemon(folder.Path("data"), kAnyPort, {"--http", kAnyPort});
  OpenPanelAt(daemon.address());
  const std::string plan = Output(daemon.Ask({"plan", "unit-1", "--json"}));
  const auto limit_files = [&](rlim_t bytes) {
    const rlimit limit{bytes, RLIM_INFINITY};
    ASSERT_EQ(prlimit(daemon.process().pid(), RLIMIT_FSIZE, &limit, nullptr), 0);
  };
  const auto grpc_health = [&] {
    return Client(daemon.address()).CallRaw("/grpc.health.v1.Health/Check", "").value();
  };

  limit_files(1);
  EXPECT_THAT(Refusal(daemon.Ask({"resource", "down", "fix-6"})), HasSubstr("the store failed"));
  EXPECT_THAT(Output(Curl({daemon.http_address() + "/readyz"})), HasSubstr("the store failed"));
  EXPECT_EQ(grpc_health(), "\x08\x02");
  EXPECT_EQ(Output(daemon.Ask({"plan", "unit-1", "--json"})), plan);

  limit_files(RLIM_INFINITY);
  Eventually([&] { return grpc_health() == "\x08\x01"; });
  EXPECT_THAT(Output(daemon.Ask({"resource", "down", "fix-6"})), HasSubstr("floor revision 3"));
}

TEST(Disk, ADamagedStoreIsRefusedUntouchedAndABackupTakesItsPlace) {
  const TempFolder folder;
  Daemon daemon(folder.Path("data"));
  OpenPanelAt(daemon.address());
  const std::string plan = Output(daemon.Ask({"plan", "unit-1", "--json"}));
  EXPECT_THAT(Output(Rejig({"backup", folder.Path("backup"), "--data", folder.Path("data")})),
              HasSubstr("floor revision 2"));
  daemon.process().Signal(SIGTERM);
  daemon.process().Wait();

  const std::string whole = folder.Read("data/rejig.db");
  for (const std::string& damaged :
       {whole.substr(0, whole.size() / 2),
        whole.substr(0, 8192) + std::string(whole.size() - 8192, 'x')}) {
    folder.Write("data/rejig.db", damaged);
    EXPECT_THAT(
        Refusal(
            Process({Program("rejigd"), "--data", folder.Path("data"), "--grpc", kAnyPort}).Wait()),
        HasSubstr("damaged"));
    EXPECT_TRUE(folder.Read("data/rejig.db") == damaged);
  }

  Output(Rejig({"restore", folder.Path("backup"), "--data", folder.Path("restored")}));
  EXPECT_EQ(Output(Daemon(folder.Path("restored")).Ask({"plan", "unit-1", "--json"})), plan);
}

}  // namespace
}  // namespace rejig::e2e
