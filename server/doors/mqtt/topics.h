#ifndef REJIG_SERVER_DOORS_MQTT_TOPICS_H_
#define REJIG_SERVER_DOORS_MQTT_TOPICS_H_

#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace rejig::mqtt {

// An id as one level of a topic: / + # % and ASCII's control characters are percent-encoded.
std::string EncodeLevel(absl::string_view id);
absl::StatusOr<std::string> DecodeLevel(absl::string_view level);

struct BrokerAddress {
  bool tls = false;
  std::string user;
  std::string password;
  std::string host;
  int port = 0;
};

// mqtt[s]://[USER[:PASSWORD]@]HOST[:PORT]. An error never repeats the URL.
absl::StatusOr<BrokerAddress> ParseBrokerUrl(absl::string_view url);

}  // namespace rejig::mqtt

#endif  // REJIG_SERVER_DOORS_MQTT_TOPICS_H_
