#include "server/floor/calendar.h"

#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "engine/base/times.h"
#include "engine/schedule/working_hours.h"
#include "server/floor/input.h"

namespace rejig {
namespace {

using Spans = google::protobuf::RepeatedPtrField<v1::WeeklySpan>;

void CheckSpans(const char* field, const Spans& spans, std::vector<v1::Fault>& faults) {
  for (int i = 0; i < spans.size(); ++i) {
    const std::string place = absl::StrCat("calendar.", field, "[", i, "]");
    for (const std::string& time : {spans[i].start(), spans[i].end()}) {
      if (!schedule::MinuteOfDay(time))
        faults.push_back(MakeFault(place, Quoted(time) + " is not a time such as 06:30"));
    }
    for (const int day : spans[i].days()) {
      if (day < v1::WEEKDAY_MONDAY || day > v1::WEEKDAY_SUNDAY) {
        faults.push_back(MakeFault(place, absl::StrCat(day, " is not a day of the week")));
      }
    }
  }
}

}  // namespace

absl::Status CheckCalendar(const v1::Calendar& calendar) {
  if (calendar.shifts_size() + calendar.breaks_size() > 200 || calendar.maintenance_size() > 1000) {
    return absl::InvalidArgumentError(
        "calendar: past the limit of 200 shifts and breaks, or of 1000 maintenances");
  }
  std::vector<v1::Fault> faults;
  const bool needs_zone = !calendar.shifts().empty() || !calendar.breaks().empty();
  if ((needs_zone || !calendar.time_zone().empty()) &&
      !schedule::FindTimeZone(calendar.time_zone())) {
    faults.push_back(
        MakeFault("calendar.timeZone",
                  Quoted(calendar.time_zone()) + " is not a time zone such as Europe/Berlin"));
  }
  if (!(calendar.overrun_seconds() >= 0 && calendar.overrun_seconds() <= 24 * 3600)) {
    faults.push_back(MakeFault("calendar.overrunSeconds", "it must be from 0 to a day"));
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

}  // namespace rejig
