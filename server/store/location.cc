#include "server/store/location.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "engine/base/status_macros.h"
#include "server/store/sqlite_database.h"

namespace rejig {

std::string StoreLocation::Describe() const {
  return url.empty() ? "the data folder " + Quoted(folder) : "the PostgreSQL site " + Quoted(site);
}

absl::Status StoreLocation::Blame(const absl::Status& status) const {
  return {status.code(), absl::StrCat("cannot use ", Describe(), ": ", status.message())};
}

absl::StatusOr<std::unique_ptr<Database>> StoreLocation::Hold(const WaitForSite& wait) const {
  return url.empty() ? HoldSqliteFolder(folder) : HoldPostgresSite(url, site, wait, latest);
}

absl::StatusOr<std::unique_ptr<Database>> StoreLocation::Read() const {
  return url.empty() ? ReadSqliteFile(SqliteFileIn(folder)) : ReadPostgresSite(url, site);
}

absl::StatusOr<std::unique_ptr<Store>> OpenStore(const StoreLocation& location,
                                                 const WaitForSite& wait) {
  absl::StatusOr<std::unique_ptr<Database>> database = location.Hold(wait);
  if (!database.ok()) return location.Blame(database.status());
  absl::StatusOr<std::unique_ptr<Store>> store = Store::Open(*std::move(database));
  if (!store.ok()) return location.Blame(store.status());
  return store;
}

absl::StatusOr<std::unique_ptr<Store>> OpenMemoryStore() {
  REJIG_ASSIGN_OR_RETURN(std::unique_ptr<Database> database, WriteSqliteFile(":memory:"));
  return Store::Open(std::move(database));
}

}  // namespace rejig
