#include "server/doors/mqtt/topics.h"

#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "engine/formats/text.h"

namespace rejig::mqtt {

std::string EncodeLevel(absl::string_view id) {
  std::string level;
  for (const char c : id) {
    if (absl::ascii_iscntrl(c) || absl::StrContains("/+#%", c)) {
      absl::StrAppendFormat(&level, "%%%02X", c);
    } else {
      level += c;
    }
  }
  return level;
}

absl::StatusOr<std::string> DecodeLevel(absl::string_view level) {
  std::string id;
  for (size_t i = 0; i < level.size(); ++i) {
    if (level[i] != '%') {
      id += level[i];
      continue;
    }
    if (i + 2 >= level.size() || !absl::ascii_isxdigit(level[i + 1]) ||
        !absl::ascii_isxdigit(level[i + 2])) {
      return absl::InvalidArgumentError("a % is not followed by two hexadecimal digits");
    }
    id += absl::HexStringToBytes(level.substr(i + 1, 2));
    i += 2;
  }
  // A stored message with such an id could not be read back.
  if (!IsUtf8(id)) return absl::InvalidArgumentError("it is not UTF-8");
  return id;
}

absl::StatusOr<BrokerAddress> ParseBrokerUrl(absl::string_view url) {
  const auto wrong = [] {
    return absl::InvalidArgumentError("--mqtt: expected mqtt[s]://[USER[:PASSWORD]@]HOST[:PORT]");
  };
  BrokerAddress broker{.tls = absl::ConsumePrefix(&url, "mqtts://")};
  if (!broker.tls && !absl::ConsumePrefix(&url, "mqtt://")) return wrong();
  if (const size_t at = url.rfind('@'); at != absl::string_view::npos) {
    const std::pair<absl::string_view, absl::string_view> login =
        absl::StrSplit(url.substr(0, at), absl::MaxSplits(':', 1));
    auto user = DecodeLevel(login.first);
    auto password = DecodeLevel(login.second);
    if (!user.ok() || !password.ok()) return wrong();
    broker.user = *std::move(user);
    broker.password = *std::move(password);
    url.remove_prefix(at + 1);
  }
  absl::ConsumeSuffix(&url, "/");
  broker.port = broker.tls ? 8883 : 1883;
  if (const size_t colon = url.rfind(':');
      colon != absl::string_view::npos && !absl::EndsWith(url, "]")) {
    if (!absl::SimpleAtoi(url.substr(colon + 1), &broker.port)) return wrong();
    url = url.substr(0, colon);
  }
  broker.host = std::string(absl::StripSuffix(absl::StripPrefix(url, "["), "]"));
  if (broker.host.empty() || absl::StrContains(broker.host, '/') || broker.port < 1 ||
      broker.port > 65535)
    return wrong();
  return broker;
}

}  // namespace rejig::mqtt
