#ifndef REJIG_SERVER_API_ADDRESS_H_
#define REJIG_SERVER_API_ADDRESS_H_

#include <optional>
#include <string>

#include "absl/strings/string_view.h"

namespace rejig::api {

// Where a door listens.
struct Address {
  // As it was written, so an IPv6 address is in brackets.
  std::string host;
  int port = 0;
};

// Unset unless it is HOST:PORT. Port 0 stands for any that is free.
std::optional<Address> ParseAddress(absl::string_view text);

}  // namespace rejig::api

#endif  // REJIG_SERVER_API_ADDRESS_H_
