#ifndef REJIG_SERVER_STORE_BACKUP_H_
#define REJIG_SERVER_STORE_BACKUP_H_

#include <cstdint>
#include <string>

#include "server/store/location.h"

// A backup is one SQLite file with the store's own schema. Both calls return its floor revision.
namespace rejig {

// Copies the store as it is at one moment, without holding up a daemon. The file appears whole or
// not at all.
absl::StatusOr<int64_t> BackUp(const StoreLocation& from, const std::string& path);
// FAILED_PRECONDITION if there is a store at the location already.
absl::StatusOr<int64_t> Restore(const std::string& path, const StoreLocation& to);

}  // namespace rejig

#endif  // REJIG_SERVER_STORE_BACKUP_H_
