#ifndef REJIG_SERVER_STORE_SQLITE_DATABASE_H_
#define REJIG_SERVER_STORE_SQLITE_DATABASE_H_

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <string>
#include <variant>

#include "absl/container/flat_hash_map.h"
#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

struct sqlite3;
struct sqlite3_stmt;

namespace rejig {

// A connection that keeps its prepared statements. Values are always bound, never spliced in.
class SqliteDatabase {
 public:
  struct Blob {
    absl::string_view bytes;
  };
  using Value = std::variant<int64_t, absl::string_view, Blob>;

  class Row {
   public:
    explicit Row(sqlite3_stmt* statement) : statement_(statement) {}
    int64_t Integer(int column) const;
    // Valid until the next row.
    absl::string_view Bytes(int column) const;

   private:
    sqlite3_stmt* statement_;
  };
  using OnRow = std::function<absl::Status(const Row&)>;

  static absl::StatusOr<std::unique_ptr<SqliteDatabase>> Open(const std::string& path);
  SqliteDatabase(const SqliteDatabase&) = delete;
  SqliteDatabase& operator=(const SqliteDatabase&) = delete;
  ~SqliteDatabase();

  // Runs one statement, whose text must outlive the database. DATA_LOSS if the file is damaged,
  // UNAVAILABLE for any other failure.
  absl::Status Run(const char* sql, std::initializer_list<Value> values = {},
                   const OnRow& on_row = nullptr);
  // Of a query with one row and one column.
  absl::StatusOr<int64_t> ReadInteger(const char* sql);
  // Commits if `work` returns OK, and rolls back otherwise.
  absl::Status InTransaction(const std::function<absl::Status()>& work);

 private:
  SqliteDatabase() = default;
  absl::Status Failure(int code) const;

  sqlite3* connection_ = nullptr;
  absl::flat_hash_map<const char*, sqlite3_stmt*> statements_;
};

}  // namespace rejig

#endif  // REJIG_SERVER_STORE_SQLITE_DATABASE_H_
