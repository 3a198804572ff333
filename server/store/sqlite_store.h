#ifndef REJIG_SERVER_STORE_SQLITE_STORE_H_
#define REJIG_SERVER_STORE_SQLITE_STORE_H_

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "server/store/store.h"

namespace rejig {

// Opens the store in a data folder, making both if need be, and holds the folder against other
// daemons. A store that is damaged, foreign or from a newer version is refused untouched.
absl::StatusOr<std::unique_ptr<Store>> OpenSqliteStore(const std::string& folder);

// The same store with no file, for simulations and tests.
absl::StatusOr<std::unique_ptr<Store>> OpenMemoryStore();

}  // namespace rejig

#endif  // REJIG_SERVER_STORE_SQLITE_STORE_H_
