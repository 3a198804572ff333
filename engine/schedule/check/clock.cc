#include "engine/schedule/check/clock.h"

#include <algorithm>
#include <map>

#include "absl/time/civil_time.h"

namespace rejig::schedule::check {
namespace {

// By moment: the change in how many shifts, and in how many breaks, are going on.
using Edges = std::map<Millis, std::pair<int, int>>;

int MinutesOf(const std::string& text) {
  return std::stoi(text) * 60 + std::stoi(text.substr(text.find(':') + 1));
}

void AddEdges(const v1::WeeklySpan& span, bool is_break, absl::TimeZone zone, Span range,
              Edges& edges) {
  const auto day_at = [&](Millis time) {
    return absl::ToCivilDay(absl::FromUnixMillis(time), zone);
  };
  const int start = MinutesOf(span.start());
  const int end = MinutesOf(span.end()) + (MinutesOf(span.end()) <= start ? 24 * 60 : 0);
  for (absl::CivilDay day = day_at(range.from) - 2, last = day_at(range.until) + 1; day <= last;
       ++day) {
    const int weekday = static_cast<int>(absl::GetWeekday(day)) + v1::WEEKDAY_MONDAY;
    if (!span.days().empty() && std::ranges::count(span.days(), weekday) == 0) continue;
    for (const auto& [minute, more] : {std::pair{start, 1}, {end, -1}}) {
      auto& edge =
          edges[absl::ToUnixMillis(absl::FromCivil(absl::CivilMinute(day) + minute, zone))];
      (is_break ? edge.second : edge.first) += more;
    }
  }
}

std::vector<Span> OffSpans(const v1::Calendar& calendar, Span range) {
  if (calendar.shifts().empty() && calendar.breaks().empty()) return {};
  absl::TimeZone zone;
  absl::LoadTimeZone(calendar.time_zone(), &zone);
  Edges edges = {{-kNever, {calendar.shifts().empty() ? 1 : 0, 0}}};
  for (const v1::WeeklySpan& span : calendar.shifts()) AddEdges(span, false, zone, range, edges);
  for (const v1::WeeklySpan& span : calendar.breaks()) AddEdges(span, true, zone, range, edges);
  std::vector<Span> off;
  int shifts = 0;
  int breaks = 0;
  bool was_on = true;
  for (const auto& [time, more] : edges) {
    shifts += more.first;
    breaks += more.second;
    const bool on = shifts > 0 && breaks == 0;
    if (was_on && !on) off.push_back({time, kNever});
    if (!was_on && on) off.back().until = time;
    was_on = on;
  }
  return off;
}

bool Overlaps(const std::vector<Span>& spans, Span span) {
  return std::ranges::any_of(spans, [&](Span other) {
    return std::max(other.from, span.from) <
           std::min(other.until, std::max(span.until, span.from + 1));
  });
}

Span NextOf(const std::vector<Span>& sorted, Millis time) {
  const auto next =
      std::ranges::partition_point(sorted, [&](Span span) { return span.until <= time; });
  return next == sorted.end() ? Span{kNever, kNever} : *next;
}

}  // namespace

const Clock::Known& Clock::Find(absl::string_view id) {
  if (const auto known = known_.find(id); known != known_.end()) return known->second;
  Known& known = known_[std::string(id)];
  const auto facts = floor_.resources.find(id);
  if (facts == floor_.resources.end()) return known;
  known.facts = &facts->second;
  const v1::Calendar& calendar = known.facts->declared.calendar();
  const auto [off, added] = off_by_calendar_.try_emplace(calendar.SerializeAsString());
  if (added) off->second = OffSpans(calendar, range_);
  known.off = &off->second;
  for (const v1::Maintenance& away : calendar.maintenance()) {
    known.maintenance.push_back({MillisAt(away.start_time()), MillisAt(away.end_time())});
  }
  return known;
}

std::string Clock::Absence(absl::string_view id, Span span) {
  const Known& known = Find(id);
  if (known.facts == nullptr) return "";
  if (known.facts->down || Overlaps(known.facts->outages, span) ||
      Overlaps(known.facts->closures, {span.from, span.from})) {
    return "is down";
  }
  if (Overlaps(known.maintenance, span)) return "is in maintenance";
  return NextOf(*known.off, span.from).from <= span.from ? "is off shift" : "";
}

Millis Clock::End(const std::vector<absl::string_view>& ids, Millis start, Millis work,
                  bool running) {
  Millis time = start;
  while (time <= range_.until) {
    // Find the first stop that the step would meet, and whether every stop lets it finish first.
    Span first{kNever, kNever};
    bool finishes = true;
    const auto meet = [&](Span stop, Millis overrun) {
      if (stop.until <= time) return;
      finishes = finishes && stop.from > time && time + work <= stop.from + overrun;
      if (stop.from < first.from) first = stop;
    };
    for (const absl::string_view id : ids) {
      const Known& known = Find(id);
      if (known.facts == nullptr) continue;
      const v1::Calendar& calendar = known.facts->declared.calendar();
      meet(NextOf(*known.off, time),
           WholeMillis(calendar.has_overrun_seconds() ? calendar.overrun_seconds() : 900));
      if (!running) continue;
      for (const Span failure : known.facts->failures) meet(failure, 0);
      for (const Span maintenance : known.maintenance) meet(maintenance, 0);
    }
    if (finishes) return time + work;
    work -= std::max<Millis>(0, first.from - time);
    time = first.until;
  }
  return time;
}

}  // namespace rejig::schedule::check
