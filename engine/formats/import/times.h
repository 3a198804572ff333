#ifndef REJIG_ENGINE_FORMATS_IMPORT_TIMES_H_
#define REJIG_ENGINE_FORMATS_IMPORT_TIMES_H_

#include <optional>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "engine/formats/import/numbers.h"

// Lengths of time, and the units that they count in.

namespace rejig::sheets {

struct TimeUnit {
  bool operator==(const TimeUnit&) const = default;

  // The unit's length on the clock.
  double seconds = 1;
  // The unit's length where a day means a day's work, so a week is 5. It is 0 for hours and less,
  // and for MS Project's elapsed days.
  double working_days = 0;
};

inline constexpr TimeUnit kDayUnit = {86'400, 1};

// From "min", "(Hrs)", "小时" or "min/piece".
std::optional<TimeUnit> FindTimeUnit(absl::string_view text);

// What a time may be given for, as in "hours per piece".
inline constexpr char kPieceWords[] =
    "unit|units|piece|pieces|pc|pcs|part|item|each|ea|batch|lot|cycle|stk|件";

// How to read the times of one column.
struct TimeScale {
  double SecondsIn(TimeUnit given) const;

  // What a bare number counts in. Unset: nothing says.
  std::optional<TimeUnit> unit;
  // Below 24, days and weeks are working time.
  double hours_per_day = 24;
  // Whether hours_per_day is only a default, so that the user should be told of it.
  bool day_is_assumed = false;
  // Whether seconds are too unlikely to be assumed where there is no unit.
  bool needs_unit = false;
};

struct Length {
  double seconds = 0;
  // Whether neither the text nor the scale had a unit, so that it was taken as seconds.
  bool lacks_unit = false;
  // It depends on the hours in a day.
  bool in_days = false;
};

// From "90", "1h 30m", "1:30:00" or "2 days?". Errors are as for ParseNumber.
absl::StatusOr<Length> ParseLength(absl::string_view text, const TimeScale& scale,
                                   DecimalMark mark);

}  // namespace rejig::sheets

#endif  // REJIG_ENGINE_FORMATS_IMPORT_TIMES_H_
