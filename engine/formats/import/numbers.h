#ifndef REJIG_ENGINE_FORMATS_IMPORT_NUMBERS_H_
#define REJIG_ENGINE_FORMATS_IMPORT_NUMBERS_H_

#include <optional>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

// Numbers and durations as people in different countries type them.

namespace rejig::sheets {

enum class DecimalMark { kUnknown, kPoint, kComma };

// What the number at the start of the text shows: 1,5 and 1.234.567 show a decimal comma, but
// 1,234 and 12 show nothing.
DecimalMark ShownDecimalMark(absl::string_view text);

// FAILED_PRECONDITION if the number depends on a mark that is unknown.
absl::StatusOr<double> ParseNumber(absl::string_view text, DecimalMark mark);

// The seconds in a unit such as "min" or "小时", given as a Key().
std::optional<double> SecondsIn(absl::string_view unit);

// Seconds, from "90", "1h 30m" or "1:30:00". `unit` is the seconds that a bare number counts in.
// Errors are as for ParseNumber.
absl::StatusOr<double> ParseSeconds(absl::string_view text, double unit, DecimalMark mark);

}  // namespace rejig::sheets

#endif  // REJIG_ENGINE_FORMATS_IMPORT_NUMBERS_H_
