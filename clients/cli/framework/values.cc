#include "clients/cli/framework/values.h"

#include <cmath>
#include <limits>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "absl/time/clock.h"
#include "engine/base/faults.h"

namespace rejig::cli {
namespace {

absl::Status IsNot(absl::string_view text, absl::string_view expected) {
  return absl::InvalidArgumentError(absl::StrCat(Quoted(text), " is not ", expected));
}

template <typename Integer>
absl::Status ParseInteger(absl::string_view text, Integer* value) {
  if (absl::SimpleAtoi(text, value)) return absl::OkStatus();
  return IsNot(text, absl::StrCat("a whole number from ", std::numeric_limits<Integer>::min(),
                                  " to ", std::numeric_limits<Integer>::max()));
}

std::optional<absl::CivilSecond> ParseLocalTime(absl::string_view text, absl::CivilSecond now) {
  const absl::TimeZone utc = absl::UTCTimeZone();
  absl::Time time;
  for (const char* format : {"%Y-%m-%d %H:%M:%S", "%Y-%m-%d %H:%M"}) {
    if (absl::ParseTime(format, absl::StrReplaceAll(text, {{"T", " "}}), &time, nullptr)) {
      return absl::ToCivilSecond(time, utc);
    }
  }
  if (!absl::ParseTime("%H:%M", text, &time, nullptr)) return std::nullopt;
  const absl::CivilSecond today =
      absl::CivilSecond(absl::CivilDay(now)) + absl::ToUnixSeconds(time);
  return today > now ? today : today + absl::ToInt64Seconds(absl::Hours(24));
}

}  // namespace

absl::Status ParseValue(absl::string_view text, std::string* value) {
  *value = std::string(text);
  return absl::OkStatus();
}

absl::Status ParseValue(absl::string_view text, int* value) { return ParseInteger(text, value); }

absl::Status ParseValue(absl::string_view text, int64_t* value) {
  return ParseInteger(text, value);
}

absl::Status ParseValue(absl::string_view text, uint64_t* value) {
  return ParseInteger(text, value);
}

absl::Status ParseValue(absl::string_view text, double* value) {
  if (absl::SimpleAtod(text, value) && std::isfinite(*value)) return absl::OkStatus();
  return IsNot(text, "a number");
}

absl::Status ParseValue(absl::string_view text, absl::Duration* value) {
  std::string rest = absl::StrReplaceAll(text, {{" ", ""}, {"min", "m"}});
  // Abseil's largest unit is the hour.
  absl::Duration days;
  bool valid = rest.find('-') == std::string::npos;
  if (const size_t unit = rest.find('d'); unit != std::string::npos) {
    double count = 0;
    valid = valid && absl::SimpleAtod(rest.substr(0, unit), &count);
    days = absl::Hours(24) * count;
    rest = unit + 1 < rest.size() ? rest.substr(unit + 1) : "0";
  }
  if (!valid || !absl::ParseDuration(rest, value)) {
    return IsNot(text, "a duration with a unit, such as 250ms, 30s, 25m, 1h30m or 2d");
  }
  *value += days;
  if (*value > absl::Hours(24) * 36500 || *value < absl::ZeroDuration()) {
    return IsNot(text, "a duration of at most 100 years");
  }
  return absl::OkStatus();
}

absl::Status ParseValue(absl::string_view text, absl::Time* value) {
  return ParseTime(text, absl::Now(), absl::LocalTimeZone(), value);
}

absl::Status ParseTime(absl::string_view text, absl::Time now, absl::TimeZone zone,
                       absl::Time* value) {
  if (!absl::ParseTime(absl::RFC3339_full, text, value, nullptr)) {
    const std::optional<absl::CivilSecond> local = ParseLocalTime(text, zone.At(now).cs);
    if (!local)
      return IsNot(text, "a time such as 14:30, 2027-03-01T14:30 or 2027-03-01T14:30:00Z");
    const absl::TimeZone::TimeInfo moment = zone.At(*local);
    if (moment.kind != absl::TimeZone::TimeInfo::UNIQUE) {
      return IsNot(text, "one moment, as the clocks change then: add an offset such as +01:00");
    }
    *value = moment.pre;
  }
  const int64_t year = absl::ToCivilYear(*value, absl::UTCTimeZone()).year();
  return year >= 1970 && year <= 9999 ? absl::OkStatus() : IsNot(text, "between 1970 and 9999");
}

std::vector<std::string> SplitList(absl::string_view text) {
  std::vector<std::string> items(1);
  for (size_t i = 0; i < text.size(); ++i) {
    if (text.substr(i, 2) == "\\,") {
      items.back() += text[++i];
    } else if (text[i] == ',') {
      items.emplace_back();
    } else {
      items.back() += text[i];
    }
  }
  for (std::string& item : items) absl::StripAsciiWhitespace(&item);
  std::erase(items, "");
  return items;
}

std::string ShowDuration(absl::Duration duration) {
  const absl::Duration size = absl::AbsDuration(duration);
  if (size == absl::ZeroDuration()) return "0s";
  const absl::Duration unit = size < absl::Milliseconds(10) ? absl::Microseconds(100)
                              : size < absl::Seconds(1)     ? absl::Milliseconds(1)
                              : size < absl::Seconds(10)    ? absl::Milliseconds(100)
                              : size < absl::Hours(1)       ? absl::Seconds(1)
                                                            : absl::Minutes(1);
  if (size < absl::Milliseconds(1)) return "<1ms";
  return absl::FormatDuration(absl::Floor(duration + unit / 2, unit));
}

std::string ShowTime(absl::Time time) {
  static const absl::TimeZone zone = absl::LocalTimeZone();
  const bool today = absl::ToCivilDay(time, zone) == absl::ToCivilDay(absl::Now(), zone);
  return absl::FormatTime(today ? "%H:%M:%S" : "%Y-%m-%d %H:%M", time, zone);
}

std::string ShowNumber(double number) {
  std::string text = absl::StrFormat("%.3f", number);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text == "-0" ? "0" : text;
}

std::string Counted(int64_t count, absl::string_view noun) {
  return absl::StrCat(count, " ", noun, count == 1 ? "" : "s");
}

}  // namespace rejig::cli
