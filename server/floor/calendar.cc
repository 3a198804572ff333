#include "server/floor/calendar.h"

#include <algorithm>
#include <optional>
#include <string>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/time/civil_time.h"
#include "engine/model/faults.h"
#include "server/floor/input.h"
#include "server/floor/times.h"

namespace rejig {
namespace {

using Spans = google::protobuf::RepeatedPtrField<v1::WeeklySpan>;

constexpr int kMinutesPerDay = 24 * 60;

std::optional<int> MinuteOfDay(absl::string_view text) {
  const size_t colon = text.find(':');
  int hours = 0;
  int minutes = 0;
  if (colon > 2 || text.size() != colon + 3 || !absl::SimpleAtoi(text.substr(0, colon), &hours) ||
      !absl::SimpleAtoi(text.substr(colon + 1), &minutes) || hours < 0 || minutes < 0 ||
      minutes > 59 || hours * 60 + minutes > kMinutesPerDay) {
    return std::nullopt;
  }
  return hours * 60 + minutes;
}

// Abseil would also open a path, and "localtime" differs from one machine to the next.
bool LoadZone(const std::string& name, absl::TimeZone& zone) {
  const auto allowed = [](char c) {
    return absl::ascii_isalnum(c) || c == '/' || c == '_' || c == '-' || c == '+';
  };
  return !name.empty() && name.size() < 64 && absl::ascii_isupper(name[0]) &&
         std::ranges::all_of(name, allowed) && absl::LoadTimeZone(name, &zone);
}

void CheckSpans(const char* field, const Spans& spans, std::vector<v1::Fault>& faults) {
  for (int i = 0; i < spans.size(); ++i) {
    const std::string place = absl::StrCat("calendar.", field, "[", i, "]");
    for (const std::string& time : {spans[i].start(), spans[i].end()}) {
      if (!MinuteOfDay(time))
        faults.push_back(MakeFault(place, Quoted(time) + " is not a time such as 06:30"));
    }
    for (const int day : spans[i].days()) {
      if (day < v1::WEEKDAY_MONDAY || day > v1::WEEKDAY_SUNDAY) {
        faults.push_back(MakeFault(place, absl::StrCat(day, " is not a day of the week")));
      }
    }
  }
}

// The spans that begin on the days from `first` to `last`, in order of their start.
std::vector<Absence> Unroll(const Spans& spans, absl::TimeZone zone, absl::CivilDay first,
                            absl::CivilDay last) {
  std::vector<Absence> unrolled;
  for (const v1::WeeklySpan& span : spans) {
    const int start = *MinuteOfDay(span.start());
    const int end = *MinuteOfDay(span.end());
    for (absl::CivilDay day = first; day <= last; ++day) {
      const int weekday = static_cast<int>(absl::GetWeekday(day)) + 1;
      if (!span.days().empty() && std::ranges::count(span.days(), weekday) == 0) continue;
      // A wall-clock time that is skipped falls on the change; one that repeats, on its first turn.
      const auto at = [&](int minute) {
        return absl::FromCivil(absl::CivilMinute(day) + minute, zone);
      };
      unrolled.push_back({at(start), at(end > start ? end : end + kMinutesPerDay)});
    }
  }
  std::ranges::sort(unrolled, {}, &Absence::from);
  return unrolled;
}

}  // namespace

absl::Status CheckCalendar(const v1::Calendar& calendar) {
  if (calendar.shifts_size() + calendar.breaks_size() > 200 || calendar.maintenance_size() > 1000) {
    return absl::InvalidArgumentError(
        "calendar: past the limit of 200 shifts and breaks, or of 1000 maintenances");
  }
  std::vector<v1::Fault> faults;
  absl::TimeZone zone;
  const bool needs_zone = !calendar.shifts().empty() || !calendar.breaks().empty();
  if ((needs_zone || !calendar.time_zone().empty()) && !LoadZone(calendar.time_zone(), zone)) {
    faults.push_back(
        MakeFault("calendar.timeZone",
                  Quoted(calendar.time_zone()) + " is not a time zone such as Europe/Berlin"));
  }
  CheckSpans("shifts", calendar.shifts(), faults);
  CheckSpans("breaks", calendar.breaks(), faults);
  for (int i = 0; i < calendar.maintenance_size(); ++i) {
    const v1::Maintenance& span = calendar.maintenance(i);
    const std::string place = absl::StrCat("calendar.maintenance[", i, "]");
    if (!span.has_start_time() || !CheckTime("", span.start_time()).ok() ||
        !CheckTime("", span.end_time()).ok() ||
        TimeOf(span.end_time()) <= TimeOf(span.start_time())) {
      faults.push_back(MakeFault(place, "it needs a start time and a later end time"));
    }
  }
  return FaultsToStatus(faults);
}

std::vector<Absence> AbsencesOf(const v1::Calendar& calendar, absl::Time from, absl::Time until) {
  std::vector<Absence> absences;
  absl::TimeZone zone;
  if (LoadZone(calendar.time_zone(), zone)) {
    const absl::CivilDay first = absl::ToCivilDay(from, zone) - 1;
    const absl::CivilDay last = absl::ToCivilDay(until, zone);
    absences = Unroll(calendar.breaks(), zone, first, last);
    absl::Time off_since = absl::InfinitePast();
    // A week more, to find where the last gap ends.
    for (const Absence& shift : Unroll(calendar.shifts(), zone, first, last + 8)) {
      if (off_since < shift.from && off_since <= until) absences.push_back({off_since, shift.from});
      off_since = std::max(off_since, shift.until);
    }
  }
  for (const v1::Maintenance& span : calendar.maintenance()) {
    absences.push_back(
        {TimeOf(span.start_time()), TimeOf(span.end_time()), /*blocks_overlap=*/true});
  }
  std::erase_if(absences,
                [&](const Absence& span) { return span.until <= std::max(from, span.from); });
  return absences;
}

}  // namespace rejig
