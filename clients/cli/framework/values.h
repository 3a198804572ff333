#ifndef REJIG_CLIENTS_CLI_FRAMEWORK_VALUES_H_
#define REJIG_CLIENTS_CLI_FRAMEWORK_VALUES_H_

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "absl/time/time.h"
#include "engine/base/status_macros.h"

// Values as people type and read them. A command's own type can be a flag's value too: declare a
// ParseValue for it in its namespace.

namespace rejig::cli {

absl::Status ParseValue(absl::string_view text, std::string* value);
absl::Status ParseValue(absl::string_view text, int* value);
absl::Status ParseValue(absl::string_view text, int64_t* value);
absl::Status ParseValue(absl::string_view text, uint64_t* value);
// Finite.
absl::Status ParseValue(absl::string_view text, double* value);
// 250ms, 25m, 1h30m, 2d. Finite and not negative; only 0 needs no unit.
absl::Status ParseValue(absl::string_view text, absl::Duration* value);
// As ParseTime, in the local time zone.
absl::Status ParseValue(absl::string_view text, absl::Time* value);

// NAME=VALUE, split at the last '='. If T is a std::optional, NAME alone will do.
template <typename T>
struct Named {
  std::string name;
  T value{};
};

template <typename T>
absl::Status ParseValue(absl::string_view text, std::optional<T>* value) {
  return ParseValue(text, &value->emplace());
}

template <typename T>
absl::Status ParseValue(absl::string_view text, Named<T>* named) {
  const size_t sign = text.rfind('=');
  named->name = std::string(text.substr(0, sign));
  if (named->name.empty()) return absl::InvalidArgumentError("the name before '=' is missing");
  if (sign != absl::string_view::npos) return ParseValue(text.substr(sign + 1), &named->value);
  if constexpr (requires { named->value.has_value(); }) return absl::OkStatus();
  return absl::InvalidArgumentError("'=' and a value are missing after " + named->name);
}

// Adds one element.
template <typename T>
absl::Status ParseValue(absl::string_view text, std::vector<T>* values) {
  return ParseValue(text, &values->emplace_back());
}

// RFC 3339; "2027-03-01 14:30" in `zone`; or "14:30", the next such moment after `now`. A local
// time that a change of the clocks skips or repeats is refused.
absl::Status ParseTime(absl::string_view text, absl::Time now, absl::TimeZone zone,
                       absl::Time* value);

// Splits at commas and drops the spaces round them, and empty items. "\," is a comma in an item.
std::vector<std::string> SplitList(absl::string_view text);

// Rounded as people would say it: 40ms, 1.5s, 25m, 1h30m.
std::string ShowDuration(absl::Duration duration);
// Local time: 14:30:05 today, 2027-03-01 14:30 on another day.
std::string ShowTime(absl::Time time);
// At most three decimals, and no trailing zeros.
std::string ShowNumber(double number);
// "1 part", "2 parts".
std::string Counted(int64_t count, absl::string_view noun);

}  // namespace rejig::cli

#endif  // REJIG_CLIENTS_CLI_FRAMEWORK_VALUES_H_
