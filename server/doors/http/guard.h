#ifndef REJIG_SERVER_DOORS_HTTP_GUARD_H_
#define REJIG_SERVER_DOORS_HTTP_GUARD_H_

#include <set>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "server/doors/http/exchange.h"

namespace rejig::http {

// Keeps other web sites from reaching the daemon through a browser inside the plant.
class Guard {
 public:
  // Accepts these host names, in any case and with any port. It also accepts localhost and every
  // IP address: to rebind DNS, a foreign site must use a name of its own.
  explicit Guard(const std::vector<std::string>& host_names);

  // PERMISSION_DENIED for an unexpected Host header, or a request made by another site's page.
  // Following a link from another site is allowed.
  absl::Status Check(const Request& request) const;

 private:
  std::set<std::string> host_names_;
};

// This machine's host name, its short form, and the name that mDNS gives it.
std::vector<std::string> OwnHostNames();

}  // namespace rejig::http

#endif  // REJIG_SERVER_DOORS_HTTP_GUARD_H_
