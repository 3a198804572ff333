#include "engine/formats/import/numbers.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "engine/formats/spreadsheet/cell_text.h"
#include "engine/model/faults.h"

namespace rejig::sheets {
namespace {

constexpr char kNumberCharacters[] = "0123456789.,' ";

// Takes digits and their marks off the text.
absl::string_view TakeDigits(absl::string_view& text) {
  const absl::string_view digits = text.substr(0, text.find_first_not_of(kNumberCharacters));
  text.remove_prefix(digits.size());
  return absl::StripAsciiWhitespace(digits);
}

// The digits as C reads them, if they are well formed with that decimal mark.
std::optional<std::string> Respell(absl::string_view digits, char mark) {
  const size_t point = std::min(digits.find(mark), digits.size());
  const absl::string_view fraction = digits.substr(std::min(point + 1, digits.size()));
  if (!std::all_of(fraction.begin(), fraction.end(), absl::ascii_isdigit)) return std::nullopt;
  const std::vector<absl::string_view> groups =
      absl::StrSplit(digits.substr(0, point), absl::ByAnyChar(".,' "));
  const bool thousands = !groups[0].empty() && groups[0].size() <= 3 && groups[0][0] != '0' &&
                         std::all_of(groups.begin() + 1, groups.end(),
                                     [](absl::string_view group) { return group.size() == 3; });
  if (groups.size() > 1 && !thousands) return std::nullopt;
  return absl::StrCat(absl::StrJoin(groups, ""), ".", fraction);
}

absl::Status NotADuration(absl::string_view text) {
  return absl::InvalidArgumentError("expected a duration such as 90, 5m or 1:30:00, found " +
                                    Quoted(text));
}

absl::StatusOr<double> ParseClock(absl::string_view text, double unit, DecimalMark mark) {
  const std::vector<absl::string_view> pieces = absl::StrSplit(text, ':');
  if (pieces.size() > 3) return NotADuration(text);
  double total = 0;
  for (size_t i = 0; i < pieces.size(); ++i) {
    // Seconds have no thousands.
    if (i > 0) mark = absl::StrContains(pieces[i], ',') ? DecimalMark::kComma : DecimalMark::kPoint;
    const absl::StatusOr<double> piece = ParseNumber(pieces[i], mark);
    if (!piece.ok() || absl::StartsWith(pieces[i], "-") || (i > 0 && *piece >= 60)) {
      return NotADuration(text);
    }
    total = total * 60 + *piece;
  }
  if (pieces.size() == 3) return total;
  if (unit == 60 || unit == 3600) return total * unit / 60;
  return absl::InvalidArgumentError(absl::StrCat(Quoted(text),
                                                 " could be hours and minutes, or minutes and "
                                                 "seconds; write ",
                                                 text, ":00 or 0:", text));
}

// 0.1 minutes are 6 seconds, not 6.000000000000001.
double InSeconds(double count, double unit) {
  return unit == 1 ? count : std::round(count * unit * 1e6) / 1e6;
}

}  // namespace

DecimalMark ShownDecimalMark(absl::string_view text) {
  const std::string folded = Folded(text);
  absl::string_view rest = folded;
  const absl::string_view digits = TakeDigits(rest);
  const bool point = Respell(digits, '.').has_value();
  if (point == Respell(digits, ',').has_value()) return DecimalMark::kUnknown;
  return point ? DecimalMark::kPoint : DecimalMark::kComma;
}

absl::StatusOr<double> ParseNumber(absl::string_view text, DecimalMark mark) {
  if (uint32_t whole = 0; absl::SimpleAtoi(text, &whole)) return whole;
  const std::string folded = Folded(text);
  absl::string_view rest = folded;
  const absl::string_view sign = absl::ConsumePrefix(&rest, "-") ? "-" : "";
  absl::ConsumePrefix(&rest, "+");
  const absl::string_view digits = TakeDigits(rest);
  std::optional<std::string> point = Respell(digits, '.');
  const std::optional<std::string> comma = Respell(digits, ',');
  // Before an exponent there are no thousands.
  if (!rest.empty())
    mark = absl::StrContains(digits, ',') ? DecimalMark::kComma : DecimalMark::kPoint;
  if (point && comma && point != comma && mark == DecimalMark::kUnknown) {
    return absl::FailedPreconditionError(
        Quoted(text) +
        " could have a decimal mark or a thousands mark; write it another way, or give "
        "--decimal-mark point or --decimal-mark comma");
  }
  if (!point || (comma && mark == DecimalMark::kComma)) point = comma;
  double number = 0;
  if (!point || !absl::SimpleAtod(absl::StrCat(sign, *point, rest), &number) ||
      !std::isfinite(number)) {
    return absl::InvalidArgumentError("expected a number, found " + Quoted(text));
  }
  return number;
}

std::optional<double> SecondsIn(absl::string_view unit) {
  if (IsAmong(unit, "ms|毫秒")) return 0.001;
  if (IsAmong(unit, "s|sec|secs|second|seconds|hmmss|hhmmss|秒|秒钟")) return 1;
  if (IsAmong(unit, "m|min|mins|minute|minutes|mss|mmss|分|分钟")) return 60;
  if (IsAmong(unit, "h|hr|hrs|hour|hours|hmm|hhmm|时|小时")) return 3600;
  if (IsAmong(unit, "d|day|days|天")) return 86400;
  return std::nullopt;
}

absl::StatusOr<double> ParseSeconds(absl::string_view text, double unit, DecimalMark mark) {
  const absl::StatusOr<double> bare = ParseNumber(text, mark);
  if (bare.ok()) return InSeconds(*bare, unit);
  if (absl::IsFailedPrecondition(bare.status())) return bare.status();
  const std::string folded = Folded(text);
  if (absl::StrContains(folded, ':')) return ParseClock(folded, unit, mark);
  double total = 0;
  for (absl::string_view rest = folded; !rest.empty();) {
    const absl::StatusOr<double> count = ParseNumber(TakeDigits(rest), mark);
    if (absl::IsFailedPrecondition(count.status())) return count.status();
    const absl::string_view word = rest.substr(0, rest.find_first_of("0123456789"));
    rest.remove_prefix(word.size());
    const std::optional<double> seconds = SecondsIn(absl::StripSuffix(Trim(word), "."));
    if (!count.ok() || !seconds) return NotADuration(text);
    total += InSeconds(*count, *seconds);
  }
  return total;
}

}  // namespace rejig::sheets
