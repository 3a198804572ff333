#include "engine/formats/import/times.h"

#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "engine/base/faults.h"
#include "engine/formats/spreadsheet/cell_text.h"

namespace rejig::sheets {
namespace {

// A week of 5 days and a month of 20 are MS Project's. A TMU is the unit of MTM time studies, and
// an SMV or a SAM the standard minute of the garment trade.
constexpr std::pair<const char*, TimeUnit> kTimeUnits[] = {
    {"ms|毫秒", {0.001}},
    {"tmu|tmus", {0.036}},
    {"cmin|centiminute|centiminutes", {0.6}},
    {"s|sec|secs|second|seconds|hmmss|hhmmss|sek|sekunden|seg|segundos|secondes|秒|秒钟", {1}},
    {"m|min|mins|minute|minutes|mss|mmss|minuten|minuto|minutos|smv|sam|分|分钟|分钟工时", {60}},
    {"h|hr|hrs|hour|hours|hmm|hhmm|hur|std|stunde|stunden|hora|horas|heure|heures|时|小时|个工时",
     {3600}},
    {"d|dy|dys|day|days|workday|workdays|workingday|workingdays|businessdays|tag|tage|dia|dias|"
     "día|días|jour|jours|天|日|工作日|个工作日",
     kDayUnit},
    {"w|wk|wks|week|weeks|woche|wochen|sem|sems|semana|semanas|semaine|semaines|周|周工时",
     {7 * kDayUnit.seconds, 5}},
    {"mo|mon|mons|month|months|月工时", {30 * kDayUnit.seconds, 20}},
};

std::optional<TimeUnit> UnitWithKey(absl::string_view key) {
  static const auto* const units = [] {
    auto* by_key = new absl::flat_hash_map<absl::string_view, TimeUnit>;
    for (const auto& [keys, unit] : kTimeUnits) {
      for (const absl::string_view spelling : absl::StrSplit(keys, '|'))
        by_key->emplace(spelling, unit);
    }
    return by_key;
  }();
  const auto found = units->find(key);
  return found == units->end() ? std::nullopt : std::optional(found->second);
}

absl::Status NotADuration(absl::string_view text) {
  return absl::InvalidArgumentError("expected a duration such as 90, 5m or 1:30:00, found " +
                                    Quoted(text));
}

absl::StatusOr<Length> ParseClock(absl::string_view text, double unit, DecimalMark mark) {
  const std::vector<absl::string_view> pieces = absl::StrSplit(text, ':');
  if (pieces.size() > 3) return NotADuration(text);
  double total = 0;
  for (size_t i = 0; i < pieces.size(); ++i) {
    // Minutes and seconds never reach a thousand, so any mark in them is a decimal mark.
    if (i > 0) mark = absl::StrContains(pieces[i], ',') ? DecimalMark::kComma : DecimalMark::kPoint;
    const absl::StatusOr<double> piece = ParseNumber(pieces[i], mark);
    if (!piece.ok() || absl::StartsWith(pieces[i], "-") || (i > 0 && *piece >= 60)) {
      return NotADuration(text);
    }
    total = total * 60 + *piece;
  }
  if (pieces.size() == 3) return Length{total};
  if (unit == 60 || unit == 3600) return Length{total * unit / 60};
  return absl::InvalidArgumentError(
      absl::StrCat(Quoted(text), " could be hours and minutes, or minutes and seconds; write ",
                   text, ":00 or 0:", text, ", or give --time-unit h or --time-unit min"));
}

void AddToLength(double count, TimeUnit unit, const TimeScale& scale, Length& length) {
  const double seconds = scale.SecondsIn(unit);
  // 0.1 minutes are 6 seconds, not 6.000000000000001.
  length.seconds += seconds == 1 ? count : std::round(count * seconds * 1e6) / 1e6;
  length.in_days |= unit.working_days > 0 && count > 0;
}

}  // namespace

std::optional<TimeUnit> FindTimeUnit(absl::string_view text) {
  constexpr size_t kLongest = 40;
  if (text.size() > kLongest) return std::nullopt;
  const std::string folded = Folded(text);
  if (folded.find_first_of("0123456789$%") != std::string::npos) return std::nullopt;
  const size_t per = std::min(folded.find('/'), folded.find(" per "));
  if (per != std::string::npos &&
      !IsAmong(absl::StripPrefix(Key(folded.substr(per)), "per"), kPieceWords))
    return std::nullopt;
  const std::string key = Key(folded.substr(0, per));
  if (const std::optional<TimeUnit> unit = UnitWithKey(key)) return unit;
  // "edays" and the like run through nights and weekends.
  absl::string_view rest = key;
  const bool elapsed = absl::ConsumePrefix(&rest, "elapsed") ||
                       absl::ConsumePrefix(&rest, "calendar") || absl::ConsumePrefix(&rest, "e");
  const std::optional<TimeUnit> unit = elapsed ? UnitWithKey(rest) : std::nullopt;
  return unit && unit->seconds >= 60 && rest != "std" ? std::optional(TimeUnit{unit->seconds})
                                                      : std::nullopt;
}

double TimeScale::SecondsIn(TimeUnit given) const {
  return given.working_days > 0 && hours_per_day < 24 ? given.working_days * hours_per_day * 3600
                                                      : given.seconds;
}

absl::StatusOr<Length> ParseLength(absl::string_view text, const TimeScale& scale,
                                   DecimalMark mark) {
  const TimeUnit bare_unit = scale.unit.value_or(TimeUnit());
  const std::string folded = Folded(text);
  // MS Project marks an estimate with a question mark, and ISO 8601 begins a length with PT.
  absl::string_view rest = absl::StripPrefix(absl::StripSuffix(folded, "?"), "pt");
  Length length;
  const absl::StatusOr<double> bare = ParseNumber(rest, mark);
  if (absl::IsFailedPrecondition(bare.status())) return bare.status();
  if (bare.ok()) {
    AddToLength(*bare, bare_unit, scale, length);
    length.lacks_unit = !scale.unit && *bare != 0;
    return length;
  }
  if (absl::StrContains(rest, ':')) return ParseClock(rest, bare_unit.seconds, mark);
  // "2h - 3h" is no sum.
  if (rest.empty() || rest.find_first_of("-~<>") != rest.npos) return NotADuration(text);
  while (!rest.empty()) {
    const absl::StatusOr<double> count = ParseNumber(TakeDigits(rest), mark);
    if (absl::IsFailedPrecondition(count.status())) return count.status();
    const absl::string_view word = rest.substr(0, rest.find_first_of("0123456789"));
    rest.remove_prefix(word.size());
    const std::optional<TimeUnit> unit = FindTimeUnit(word);
    if (!count.ok() || !unit) return NotADuration(text);
    AddToLength(*count, *unit, scale, length);
  }
  return length;
}

}  // namespace rejig::sheets
