#include "engine/formats/import/numbers.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "engine/base/faults.h"
#include "engine/formats/spreadsheet/cell_text.h"

namespace rejig::sheets {
namespace {

constexpr char kNumberCharacters[] = "0123456789.,' ";

// The digits respelt as C reads them, if they are well formed with that decimal mark.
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

}  // namespace

absl::string_view TakeDigits(absl::string_view& text) {
  const absl::string_view digits = text.substr(0, text.find_first_not_of(kNumberCharacters));
  text.remove_prefix(digits.size());
  return absl::StripAsciiWhitespace(digits);
}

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

}  // namespace rejig::sheets
