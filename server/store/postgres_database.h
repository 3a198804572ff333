#ifndef REJIG_SERVER_STORE_POSTGRES_DATABASE_H_
#define REJIG_SERVER_STORE_POSTGRES_DATABASE_H_

#include <functional>
#include <memory>
#include <string>

#include "server/store/database.h"

// Each site has a schema of its own in the database that the URL names.
namespace rejig {

// Takes the site's lock, which lasts as long as the connection. While another holds it, tries again
// whenever `wait` returns true, and ends with UNAVAILABLE otherwise. The server drops a connection
// that has been silent for 8 s, so a frozen holder loses the lock and the means to write at once.
absl::StatusOr<std::unique_ptr<Database>> HoldPostgresSite(const std::string& url,
                                                           const std::string& site,
                                                           const std::function<bool()>& wait);
// Reads a site that a daemon may be writing to.
absl::StatusOr<std::unique_ptr<Database>> ReadPostgresSite(const std::string& url,
                                                           const std::string& site);

}  // namespace rejig

#endif  // REJIG_SERVER_STORE_POSTGRES_DATABASE_H_
