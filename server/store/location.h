#ifndef REJIG_SERVER_STORE_LOCATION_H_
#define REJIG_SERVER_STORE_LOCATION_H_

#include <memory>
#include <string>

#include "server/store/postgres_database.h"
#include "server/store/store.h"

namespace rejig {

// Where a store is: a PostgreSQL site if there is a URL, and otherwise a data folder.
struct StoreLocation {
  std::string folder;
  std::string url;
  std::string site = "default";
  // The lineage of the latest PostgreSQL server that Hold has met, so that Hold never goes back to
  // an older server.
  mutable Lineage latest;

  // For messages and logs, so without the URL, which may hold a password.
  std::string Describe() const;
  // The same error, but with the location in front.
  absl::Status Blame(const absl::Status& status) const;

  // Opens the store for its one writer. `wait` is as for HoldPostgresSite.
  absl::StatusOr<std::unique_ptr<Database>> Hold(const WaitForSite& wait = nullptr) const;
  absl::StatusOr<std::unique_ptr<Database>> Read() const;
};

absl::StatusOr<std::unique_ptr<Store>> OpenStore(const StoreLocation& location,
                                                 const WaitForSite& wait = nullptr);
// A store with no file, for simulations and tests.
absl::StatusOr<std::unique_ptr<Store>> OpenMemoryStore();

}  // namespace rejig

#endif  // REJIG_SERVER_STORE_LOCATION_H_
