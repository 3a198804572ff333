#include "server/store/postgres_database.h"

#include <endian.h>
#include <libpq-fe.h>
#include <poll.h>

#include <array>
#include <cerrno>
#include <utility>

#include "absl/strings/ascii.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "engine/model/status_macros.h"

namespace rejig {
namespace {

constexpr Oid kByteaType = 17;
constexpr Oid kInt8Type = 20;
constexpr int kBinary = 1;

using Result = std::unique_ptr<PGresult, decltype(&PQclear)>;

class PostgresRow : public Database::Row {
 public:
  explicit PostgresRow(const PGresult& result) : result_(&result) {}

  // Also reads booleans and narrower integers that are not negative.
  int64_t Integer(int column) const override {
    uint64_t value = 0;
    for (const unsigned char byte : Bytes(column)) value = value << 8 | byte;
    return static_cast<int64_t>(value);
  }
  absl::string_view Bytes(int column) const override {
    return {PQgetvalue(result_, 0, column), static_cast<size_t>(PQgetlength(result_, 0, column))};
  }

 private:
  const PGresult* result_;
};

std::string OneLine(const char* message) {
  return absl::StrReplaceAll(absl::StripAsciiWhitespace(message), {{"\n", " "}, {"\t", ""}});
}

class PostgresDatabase : public Database {
 public:
  ~PostgresDatabase() override { PQfinish(connection_); }

  absl::Status Connect(const std::string& url, const std::string& site) {
    constexpr absl::string_view kSiteLetters = "abcdefghijklmnopqrstuvwxyz0123456789_-";
    if (site.empty() || site.size() > 40 ||
        site.find_first_not_of(kSiteLetters.data()) != std::string::npos) {
      return absl::InvalidArgumentError(
          "a site's name is 1 to 40 lower-case letters, digits, _ and -");
    }
    // libpq's own complaint may quote the password.
    PQconninfoOption* parsed = PQconninfoParse(url.c_str(), nullptr);
    if (parsed == nullptr)
      return absl::InvalidArgumentError("the store's address is not a valid postgresql:// URL");
    PQconninfoFree(parsed);
    // What the URL says wins over what comes before it.
    const std::array<const char*, 5> keys = {"connect_timeout", "tcp_user_timeout",
                                             "application_name", "dbname"};
    const std::array<const char*, 5> values = {"3", "8000", "rejig", url.c_str()};
    connection_ = PQconnectdbParams(keys.data(), values.data(), 1);
    if (PQstatus(connection_) != CONNECTION_OK) return Failure(PQerrorMessage(connection_));
    PQsetNoticeProcessor(connection_, [](void*, const char*) {}, nullptr);
    schema_ = absl::StrCat("\"rejig_", site, "\"");
    return Run("SET search_path = " + schema_);
  }

  absl::Status Lock(const std::function<bool()>& wait) {
    for (const char* statement :
         {"SET idle_session_timeout = '8s'", "SET idle_in_transaction_session_timeout = '8s'",
          "SET tcp_user_timeout = '8s'",
          "SELECT set_config('synchronous_commit', 'on', false) WHERE "
          "current_setting('synchronous_commit') = 'off'"}) {
      REJIG_RETURN_IF_ERROR(Run(statement));
    }
    // Asking first spares a user who was given the schema the right to create one.
    REJIG_ASSIGN_OR_RETURN(const int64_t exists,
                           ReadInteger("SELECT current_schema() IS NOT NULL"));
    if (exists == 0) REJIG_RETURN_IF_ERROR(Run("CREATE SCHEMA IF NOT EXISTS " + schema_));
    do {
      REJIG_ASSIGN_OR_RETURN(const int64_t taken,
                             ReadInteger("SELECT pg_try_advisory_lock(1380600135, oid::integer) "
                                         "FROM pg_namespace WHERE nspname = current_schema()"));
      if (taken != 0) return absl::OkStatus();
    } while (wait && wait());
    return absl::UnavailableError("another rejigd leads this site");
  }

  absl::StatusOr<int64_t> ReadVersion() override {
    REJIG_ASSIGN_OR_RETURN(const int64_t exists,
                           ReadInteger("SELECT to_regclass('schema_version') IS NOT NULL"));
    return exists != 0 ? ReadInteger("SELECT version FROM schema_version") : 0;
  }

  absl::Status WriteVersion(int version) override {
    return Run(
        absl::StrCat("CREATE TABLE schema_version AS SELECT ", version, "::bigint AS version"));
  }

  // Text is bytea too, so that any id fits and sorts as in SQLite, whatever the database's locale.
  const char* NameOf(ColumnType type) const override {
    return type == ColumnType::kInteger ? "bigint" : "bytea";
  }
  const char* table_options() const override { return ""; }

 private:
  static absl::Status Failure(const char* message) {
    return absl::UnavailableError("the store failed: " + OneLine(message));
  }

  absl::Status Send(const std::string& sql, const std::vector<Value>& values) {
    std::vector<uint64_t> integers(values.size());
    std::vector<Oid> types;
    std::vector<const char*> data;
    std::vector<int> lengths;
    for (size_t i = 0; i < values.size(); ++i) {
      absl::string_view bytes(reinterpret_cast<const char*>(&integers[i]), sizeof integers[i]);
      if (const auto* integer = std::get_if<int64_t>(&values[i])) integers[i] = htobe64(*integer);
      if (const auto* text = std::get_if<absl::string_view>(&values[i])) bytes = *text;
      if (const auto* blob = std::get_if<Blob>(&values[i])) bytes = blob->bytes;
      types.push_back(std::holds_alternative<int64_t>(values[i]) ? kInt8Type : kByteaType);
      data.push_back(bytes.empty() ? "" : bytes.data());
      lengths.push_back(static_cast<int>(bytes.size()));
    }
    const std::vector<int> formats(values.size(), kBinary);
    if (PQsendQueryParams(connection_, sql.c_str(), static_cast<int>(values.size()), types.data(),
                          data.data(), lengths.data(), formats.data(), kBinary) == 0) {
      return Failure(PQerrorMessage(connection_));
    }
    PQsetSingleRowMode(connection_);
    return absl::OkStatus();
  }

  // A server that hangs must not hang the daemon.
  bool AwaitResult() {
    constexpr int kPatienceMilliseconds = 30'000;
    while (PQisBusy(connection_) != 0) {
      pollfd socket{.fd = PQsocket(connection_), .events = POLLIN};
      const int ready = poll(&socket, 1, kPatienceMilliseconds);
      if (ready == 0 || (ready < 0 && errno != EINTR)) return false;
      if (PQconsumeInput(connection_) == 0) break;
    }
    return true;
  }

  absl::Status Execute(const std::string& sql, const std::vector<Value>& values,
                       const OnRow& on_row) override {
    if (connection_ == nullptr) return Failure("PostgreSQL has stopped answering");
    REJIG_RETURN_IF_ERROR(Send(sql, values));
    absl::Status status;
    while (AwaitResult()) {
      const Result result(PQgetResult(connection_), PQclear);
      if (!result) return status;
      const ExecStatusType kind = PQresultStatus(result.get());
      if (!status.ok()) continue;
      if (kind == PGRES_SINGLE_TUPLE && on_row) status = on_row(PostgresRow(*result));
      if (kind == PGRES_FATAL_ERROR) status = Failure(PQresultErrorMessage(result.get()));
    }
    PQfinish(std::exchange(connection_, nullptr));
    return Failure("PostgreSQL has stopped answering");
  }

  PGconn* connection_ = nullptr;
  std::string schema_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Database>> HoldPostgresSite(const std::string& url,
                                                           const std::string& site,
                                                           const std::function<bool()>& wait) {
  auto database = std::make_unique<PostgresDatabase>();
  REJIG_RETURN_IF_ERROR(database->Connect(url, site));
  REJIG_RETURN_IF_ERROR(database->Lock(wait));
  return database;
}

absl::StatusOr<std::unique_ptr<Database>> ReadPostgresSite(const std::string& url,
                                                           const std::string& site) {
  auto database = std::make_unique<PostgresDatabase>();
  REJIG_RETURN_IF_ERROR(database->Connect(url, site));
  REJIG_RETURN_IF_ERROR(database->Run(
      "SET SESSION CHARACTERISTICS AS TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY"));
  return database;
}

}  // namespace rejig
