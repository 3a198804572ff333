// How soon a daemon serves: after a long life, and after its leader's end.

#include <csignal>

#include "absl/strings/str_format.h"
#include "absl/time/clock.h"
#include "clients/cli/framework/stopwatch.h"
#include "clients/client/client.h"
#include "rejig/v1/order_calls.pb.h"
#include "server/store/location.h"
#include "tests/bench/bench.h"
#include "tests/e2e/harness/daemon.h"
#include "tests/e2e/harness/servers.h"

namespace rejig::bench {
namespace {

void AwaitService(const std::string& addresses) {
  const Client client(addresses);
  while (!client.Call<v1::ListStationsResponse>(v1::ListStationsRequest()).ok())
    absl::SleepFor(absl::Milliseconds(10));
}

// Copies real rows, as a million commits would take long.
void AgeStore(const std::string& folder) {
  {
    const e2e::Daemon daemon(folder);
    daemon.Ask({"product", "put", "examples/panel.json"});
    for (const char* order : {"live", "closed"})
      daemon.Ask({"order", "create", order, "--product", "panel", "--station", "s"});
    daemon.Ask({"order", "cancel", "closed"});
    daemon.Ask({"plan", "closed"});
  }
  const std::unique_ptr<Database> store = StoreLocation{folder}.Hold().value();
  const std::string numbers =
      "WITH RECURSIVE n(i) AS (SELECT 5 UNION ALL SELECT i + 1 FROM n WHERE i < 1000000) ";
  const auto run = [&](const char* sql) { store->ReadInteger(numbers + sql).value(); };
  run("INSERT INTO events SELECT i, unix_seconds, event FROM n, events WHERE floor_revision = 4");
  run("INSERT INTO receipts SELECT hex(randomblob(16)), i, i, x'00' FROM n");
  run("INSERT INTO orders SELECT i, product_id, station_id, state, i, record FROM n, orders WHERE "
      "id = 'closed' AND i % 20 = 0");
  run("INSERT INTO plans SELECT i, plan FROM n, plans WHERE order_id = 'closed' AND i % 20 = 0");
  run("UPDATE floor SET floor_revision = 1000000, settled_revision = 1000000");
  store->Trust().IgnoreError();
}

}  // namespace

void MeasureRecovery(const Options& options) {
  const e2e::TempFolder folder;
  AgeStore(folder.Path("data"));
  const cli::Stopwatch since_start;
  const e2e::Daemon old(folder.Path("data"));
  AwaitService(old.address());
  absl::PrintF("\nserving %.2f s after start, with a million events and 50,000 closed orders\n",
               absl::ToDoubleSeconds(since_start()));

  const e2e::Postgres postgres;
  for (const auto& [name, signal] : {std::pair{"death", SIGKILL}, {"freezing", SIGSTOP}}) {
    absl::PrintF("a client is served again after the leader's %s:", name);
    for (int run = 0; run < options.seeds; ++run) {
      const std::vector<std::string> flags = {"--store", postgres.url(), "--site",
                                              absl::StrCat(name, run)};
      e2e::Daemon leader("", "127.0.0.1:0", flags);
      AwaitService(leader.address());
      e2e::Daemon standby("", "127.0.0.1:0", flags);
      standby.process().AwaitText("standing by");
      const cli::Stopwatch since_end;
      leader.process().Signal(signal);
      absl::SleepFor(absl::Milliseconds(10));
      AwaitService(leader.address() + "," + standby.address());
      absl::PrintF(" %.1f s", absl::ToDoubleSeconds(since_end()));
    }
    absl::PrintF("\n");
  }
}

}  // namespace rejig::bench
