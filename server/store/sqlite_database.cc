#include "server/store/sqlite_database.h"

#include <sqlite3.h>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "engine/model/status_macros.h"

namespace rejig {
namespace {

int Bind(sqlite3_stmt* statement, int index, const SqliteDatabase::Value& value) {
  // A null pointer would bind NULL rather than nothing.
  const auto data = [](absl::string_view bytes) { return bytes.empty() ? "" : bytes.data(); };
  if (const auto* blob = std::get_if<SqliteDatabase::Blob>(&value)) {
    return sqlite3_bind_blob64(statement, index, data(blob->bytes), blob->bytes.size(),
                               SQLITE_STATIC);
  }
  if (const auto* text = std::get_if<absl::string_view>(&value)) {
    return sqlite3_bind_text64(statement, index, data(*text), text->size(), SQLITE_STATIC,
                               SQLITE_UTF8);
  }
  return sqlite3_bind_int64(statement, index, std::get<int64_t>(value));
}

}  // namespace

int64_t SqliteDatabase::Row::Integer(int column) const {
  return sqlite3_column_int64(statement_, column);
}

absl::string_view SqliteDatabase::Row::Bytes(int column) const {
  const auto* data = static_cast<const char*>(sqlite3_column_blob(statement_, column));
  return {data, static_cast<size_t>(sqlite3_column_bytes(statement_, column))};
}

absl::StatusOr<std::unique_ptr<SqliteDatabase>> SqliteDatabase::Open(const std::string& path) {
  std::unique_ptr<SqliteDatabase> database(new SqliteDatabase());
  const int code =
      sqlite3_open_v2(path.c_str(), &database->connection_,
                      SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX, nullptr);
  if (code != SQLITE_OK) return database->Failure(code);
  // Someone may be reading the file with SQLite's own tools.
  sqlite3_busy_timeout(database->connection_, 2000);
  return database;
}

SqliteDatabase::~SqliteDatabase() {
  for (const auto& [sql, statement] : statements_) sqlite3_finalize(statement);
  sqlite3_close(connection_);
}

absl::Status SqliteDatabase::Failure(int code) const {
  const std::string message = absl::StrCat("the store failed: ", sqlite3_errmsg(connection_));
  const bool damaged = code == SQLITE_CORRUPT || code == SQLITE_NOTADB;
  return damaged ? absl::DataLossError(message) : absl::UnavailableError(message);
}

absl::Status SqliteDatabase::Run(const char* sql, std::initializer_list<Value> values,
                                 const OnRow& on_row) {
  if (statements_[sql] == nullptr) {
    const int code = sqlite3_prepare_v2(connection_, sql, -1, &statements_[sql], nullptr);
    if (code != SQLITE_OK) return Failure(code);
  }
  sqlite3_stmt* statement = statements_[sql];
  const absl::Cleanup reset = [&] {
    sqlite3_reset(statement);
    sqlite3_clear_bindings(statement);
  };
  for (int index = 1; const Value& value : values) {
    if (const int code = Bind(statement, index++, value); code != SQLITE_OK) return Failure(code);
  }
  while (true) {
    const int code = sqlite3_step(statement);
    if (code == SQLITE_DONE) return absl::OkStatus();
    if (code != SQLITE_ROW) return Failure(code);
    if (on_row) REJIG_RETURN_IF_ERROR(on_row(Row(statement)));
  }
}

absl::StatusOr<int64_t> SqliteDatabase::ReadInteger(const char* sql) {
  int64_t value = 0;
  REJIG_RETURN_IF_ERROR(Run(sql, {}, [&](const Row& row) {
    value = row.Integer(0);
    return absl::OkStatus();
  }));
  return value;
}

absl::Status SqliteDatabase::InTransaction(const std::function<absl::Status()>& work) {
  REJIG_RETURN_IF_ERROR(Run("BEGIN IMMEDIATE"));
  absl::Status status = work();
  if (status.ok()) status = Run("COMMIT");
  // Some failures have rolled back already.
  if (sqlite3_get_autocommit(connection_) == 0) Run("ROLLBACK").IgnoreError();
  return status;
}

}  // namespace rejig
