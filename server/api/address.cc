#include "server/api/address.h"

#include "absl/strings/numbers.h"

namespace rejig::api {

std::optional<Address> ParseAddress(absl::string_view text) {
  const size_t colon = text.rfind(':');
  int port = 0;
  if (colon == absl::string_view::npos || colon == 0 ||
      !absl::SimpleAtoi(text.substr(colon + 1), &port) || port < 0 || port > 65535) {
    return std::nullopt;
  }
  return Address{std::string(text.substr(0, colon)), port};
}

}  // namespace rejig::api
