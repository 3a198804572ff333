// How soon a daemon serves: after a long life, and after its leader's end.

#include <csignal>

#include "absl/strings/str_format.h"
#include "absl/time/clock.h"
#include "clients/cli/framework/stopwatch.h"
#include "clients/client/client.h"
#include "engine/base/status_macros.h"
#include "rejig/v1/order_calls.pb.h"
#include "server/store/location.h"
#include "server/store/rows.h"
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

absl::StatusOr<std::string> ReadBlob(Database& store, const std::string& sql) {
  std::string bytes;
  REJIG_RETURN_IF_ERROR(store.Run(sql, {}, [&](const Database::Row& row) {
    bytes = std::string(row.Bytes(0));
    return absl::OkStatus();
  }));
  return bytes;
}

// Copies the last event and the closed order, as a million commits would take long.
absl::Status CopyRows(Database& store) {
  using Blob = Database::Blob;
  constexpr int64_t kEvents = 1'000'000;
  constexpr int kEventsPerOrder = 20;
  REJIG_ASSIGN_OR_RETURN(const std::string event,
                         ReadBlob(store, "SELECT event FROM events WHERE floor_revision = 4"));
  REJIG_ASSIGN_OR_RETURN(const std::string order,
                         ReadBlob(store, "SELECT record FROM orders WHERE id = 'closed'"));
  REJIG_ASSIGN_OR_RETURN(const std::string plan,
                         ReadBlob(store, "SELECT plan FROM plans WHERE order_id = 'closed'"));
  const int64_t now = absl::ToUnixSeconds(absl::Now());
  for (int64_t i = 5; i <= kEvents; ++i) {
    const std::string id = absl::StrCat(i);
    REJIG_RETURN_IF_ERROR(InsertRow(store, "events", {i, now, Blob{event}}));
    REJIG_RETURN_IF_ERROR(InsertRow(store, "receipts", {id, i, i, Blob{id}}));
    if (i % kEventsPerOrder != 0) continue;
    REJIG_RETURN_IF_ERROR(InsertRow(
        store, "orders", {id, "panel", "s", int64_t{v1::ORDER_STATE_CANCELLED}, i, Blob{order}}));
    REJIG_RETURN_IF_ERROR(InsertRow(store, "plans", {id, Blob{plan}}));
  }
  return store.Run("UPDATE floor SET floor_revision = $1, settled_revision = $1", {kEvents});
}

absl::Status AgeStore(const std::string& folder) {
  {
    const e2e::Daemon daemon(folder);
    daemon.Ask({"product", "put", "examples/panel.json"});
    for (const char* order : {"live", "closed"})
      daemon.Ask({"order", "create", order, "--product", "panel", "--station", "s"});
    daemon.Ask({"order", "cancel", "closed"});
    daemon.Ask({"plan", "closed"});
  }
  const std::unique_ptr<Database> store = StoreLocation{folder}.Hold().value();
  REJIG_RETURN_IF_ERROR(store->InTransaction([&] { return CopyRows(*store); }));
  return store->Trust();
}

}  // namespace

void MeasureRecovery(const Options& options) {
  const e2e::TempFolder folder;
  if (const absl::Status aged = AgeStore(folder.Path("data")); !aged.ok())
    throw absl::BadStatusOrAccess(aged);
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
