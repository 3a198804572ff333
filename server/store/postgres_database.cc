#include "server/store/postgres_database.h"

#include <atomic>
#include <optional>
#include <thread>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "engine/base/status_macros.h"
#include "server/clock/steady.h"
#include "server/store/postgres_connection.h"

namespace rejig {
namespace {

constexpr absl::Duration kHolderPatience = absl::Seconds(10);
constexpr absl::Duration kReaderPatience = absl::Seconds(30);

absl::StatusOr<std::string> SchemaOf(const std::string& site) {
  if (site.empty() || site.size() > 40 ||
      site.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_-") != std::string::npos) {
    return absl::InvalidArgumentError(
        "a site's name is 1 to 40 lower-case letters, digits, _ and -");
  }
  return "rejig_" + site;
}

// Unset if the server is away or takes no writes, and `causes` then says which.
std::optional<Lineage> ProbeWritable(const std::string& url, const PostgresHost& host,
                                     std::vector<std::string>& causes) {
  PostgresConnection probe(absl::Seconds(3));
  if (const absl::Status open = probe.Connect(url, host, /*to_write=*/true); !open.ok()) {
    causes.emplace_back(open.message());
    return std::nullopt;
  }
  // The name of a log file begins with its timeline. Some hosted services forbid these functions,
  // and their servers then all get the same lineage.
  Lineage lineage;
  const absl::Status read = probe.Run(
      "SELECT system_identifier, ('x' || left(pg_walfile_name(pg_current_wal_lsn()), 8))"
      "::bit(32)::bigint FROM pg_control_system()",
      {}, [&](const Database::Row& row) {
        lineage = {row.Integer(0), row.Integer(1)};
        return absl::OkStatus();
      });
  if (read.ok() || probe.Run("SELECT 1").ok()) return lineage;
  causes.emplace_back(read.message());
  return std::nullopt;
}

// A primary that comes back after its replica was promoted takes writes too, and is told from the
// true one only by its timeline.
absl::StatusOr<size_t> FindPrimary(const std::string& url, const std::vector<PostgresHost>& hosts,
                                   Lineage& latest) {
  if (hosts.size() == 1) return 0;
  std::optional<size_t> primary;
  std::vector<std::string> causes;
  for (size_t i = 0; i < hosts.size(); ++i) {
    const std::optional<Lineage> lineage = ProbeWritable(url, hosts[i], causes);
    if (!lineage) continue;
    if (latest.Supersedes(*lineage)) {
      causes.push_back(absl::StrCat("server ", i + 1, " was replaced by a promoted replica"));
    } else if (!primary || lineage->Supersedes(latest)) {
      primary = i;
      latest = *lineage;
    }
  }
  if (primary) return *primary;
  return absl::UnavailableError("no server takes writes: " + absl::StrJoin(causes, "; "));
}

// Whether the schema exists. Without the right to use it, its tables would merely seem missing.
absl::StatusOr<bool> EnterSchema(Database& database, const std::string& schema) {
  REJIG_RETURN_IF_ERROR(database.Run(absl::StrCat("SET search_path = \"", schema, "\"")));
  bool exists = false;
  REJIG_RETURN_IF_ERROR(database.Run(
      "SELECT has_schema_privilege(oid, 'USAGE'), quote_ident(current_user) FROM pg_namespace "
      "WHERE nspname = convert_from($1, 'UTF8')",
      {schema}, [&](const Database::Row& row) {
        exists = true;
        if (row.Integer(0) != 0) return absl::OkStatus();
        return absl::FailedPreconditionError(absl::StrCat(
            "the database user may not use its schema; run GRANT USAGE, CREATE ON SCHEMA \"",
            schema, "\" TO ", row.Bytes(1)));
      }));
  return exists;
}

// The session of a leader, or of a standby that waits to be one.
class HeldSite : public PostgresConnection {
 public:
  HeldSite() : PostgresConnection(kHolderPatience) {}

  ~HeldSite() override {
    // The lock goes first, since the lookout may be waiting for a server that hangs.
    Close();
    lookout_bell_.Stop();
    if (lookout_.joinable()) lookout_.join();
  }

  void LookOutForPromotion(std::string url, std::vector<PostgresHost> others, Lineage own) {
    lookout_ = std::thread([this, url = std::move(url), others = std::move(others), own] {
      while (!superseded_ && lookout_bell_.Sleep(absl::Seconds(1))) {
        for (const PostgresHost& host : others) {
          std::vector<std::string> causes;
          if (ProbeWritable(url, host, causes).value_or(own).Supersedes(own)) superseded_ = true;
        }
      }
    });
  }

  absl::Status Lock(const std::string& schema, const WaitForSite& wait) {
    for (const char* statement :
         {"SET idle_session_timeout = '8s'", "SET idle_in_transaction_session_timeout = '8s'",
          "SET tcp_user_timeout = '8s'",
          "SELECT set_config('synchronous_commit', 'on', false) WHERE "
          "current_setting('synchronous_commit') = 'off'"}) {
      REJIG_RETURN_IF_ERROR(Run(statement));
    }
    while (true) {
      REJIG_RETURN_IF_ERROR(CheckWritable());
      // Look before creating, so that a user who was given the schema needs no right to create one.
      REJIG_ASSIGN_OR_RETURN(const bool exists, EnterSchema(*this, schema));
      if (!exists) {
        REJIG_RETURN_IF_ERROR(Run(absl::StrCat("CREATE SCHEMA IF NOT EXISTS \"", schema, "\"")));
        continue;
      }
      REJIG_ASSIGN_OR_RETURN(const int64_t taken,
                             ReadInteger("SELECT pg_try_advisory_lock(1380600135, oid::integer) "
                                         "FROM pg_namespace WHERE nspname = current_schema()"));
      if (taken != 0) return absl::OkStatus();
      REJIG_ASSIGN_OR_RETURN(const int64_t floor_revision, PeekAtFloorRevision());
      if (!wait || !wait(floor_revision))
        return absl::UnavailableError("another rejigd leads this site");
    }
  }

  absl::Status CheckWritable() override {
    if (superseded_) return absl::UnavailableError("a replica of its server has been promoted");
    REJIG_ASSIGN_OR_RETURN(const int64_t writable,
                           ReadInteger("SELECT current_setting('transaction_read_only') = 'off'"));
    return writable != 0 ? absl::OkStatus()
                         : absl::UnavailableError("its server has become read-only");
  }

 private:
  absl::StatusOr<int64_t> PeekAtFloorRevision() {
    REJIG_ASSIGN_OR_RETURN(const int64_t exists,
                           ReadInteger("SELECT to_regclass('floor') IS NOT NULL"));
    return exists != 0 ? ReadInteger("SELECT floor_revision FROM floor") : 0;
  }

  std::atomic<bool> superseded_ = false;
  Bell lookout_bell_;
  std::thread lookout_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Database>> HoldPostgresSite(const std::string& url,
                                                           const std::string& site,
                                                           const WaitForSite& wait,
                                                           Lineage& latest) {
  REJIG_ASSIGN_OR_RETURN(const std::string schema, SchemaOf(site));
  REJIG_ASSIGN_OR_RETURN(std::vector<PostgresHost> hosts, HostsOf(url));
  REJIG_ASSIGN_OR_RETURN(const size_t primary, FindPrimary(url, hosts, latest));
  auto database = std::make_unique<HeldSite>();
  REJIG_RETURN_IF_ERROR(database->Connect(url, hosts[primary], /*to_write=*/true));
  hosts.erase(hosts.begin() + primary);
  if (!hosts.empty()) database->LookOutForPromotion(url, std::move(hosts), latest);
  REJIG_RETURN_IF_ERROR(database->Lock(schema, wait));
  return database;
}

absl::StatusOr<std::unique_ptr<Database>> ReadPostgresSite(const std::string& url,
                                                           const std::string& site) {
  REJIG_ASSIGN_OR_RETURN(const std::string schema, SchemaOf(site));
  REJIG_ASSIGN_OR_RETURN(const std::vector<PostgresHost> hosts, HostsOf(url));
  Lineage latest;
  const absl::StatusOr<size_t> primary = FindPrimary(url, hosts, latest);
  auto database = std::make_unique<PostgresConnection>(kReaderPatience);
  REJIG_RETURN_IF_ERROR(
      database->Connect(url, primary.ok() ? hosts[*primary] : PostgresHost(), /*to_write=*/false));
  REJIG_RETURN_IF_ERROR(EnterSchema(*database, schema).status());
  REJIG_RETURN_IF_ERROR(database->Run(
      "SET SESSION CHARACTERISTICS AS TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY"));
  return database;
}

}  // namespace rejig
