#ifndef REJIG_SERVER_STORE_SQLITE_DATABASE_H_
#define REJIG_SERVER_STORE_SQLITE_DATABASE_H_

#include <memory>
#include <string>

#include "server/store/database.h"

namespace rejig {

// Opens the database of a data folder, making both if need be, and locks out other writers.
absl::StatusOr<std::unique_ptr<Database>> HoldSqliteFolder(const std::string& folder);
// Reads a file that a daemon may be writing to.
absl::StatusOr<std::unique_ptr<Database>> ReadSqliteFile(const std::string& path);
// Writes one self-contained file, or ":memory:".
absl::StatusOr<std::unique_ptr<Database>> WriteSqliteFile(const std::string& path);

inline constexpr char kSqliteFile[] = "rejig.db";
inline std::string SqliteFileIn(const std::string& folder) { return folder + "/" + kSqliteFile; }

}  // namespace rejig

#endif  // REJIG_SERVER_STORE_SQLITE_DATABASE_H_
