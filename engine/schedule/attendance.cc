#include "engine/schedule/attendance.h"

#include <algorithm>

namespace rejig::schedule {

int Attendance::Add(const ResourceFacts& facts) {
  constexpr double kUsualOverrunSeconds = 900;
  const v1::Calendar& calendar = facts.declared.calendar();
  Resource& resource = resources_.emplace_back(
      Resource{.down = facts.down,
               .overrun = MillisOf(calendar.has_overrun_seconds() ? calendar.overrun_seconds()
                                                                  : kUsualOverrunSeconds),
               .away = facts.outages,
               .closures = facts.closures,
               .interruptions = facts.failures});
  for (const v1::Maintenance& maintenance : calendar.maintenance()) {
    const Span span{RoundedDown(maintenance.start_time()), RoundedUp(maintenance.end_time())};
    if (span.until <= since_) continue;
    resource.away.push_back(span);
    resource.interruptions.push_back(span);
  }
  Merge(resource.away);
  Merge(resource.interruptions);
  Merge(resource.closures);
  for (const std::vector<Span>* spans : {&resource.away, &resource.closures}) {
    if (!spans->empty()) last_absence_ = std::max(last_absence_, spans->back().until);
  }

  if (!calendar.shifts().empty() || !calendar.breaks().empty()) {
    v1::Calendar weekly = calendar;
    weekly.clear_maintenance();
    weekly.clear_overrun_seconds();
    const auto [entry, added] =
        hours_by_calendar_.try_emplace(weekly.SerializeAsString(), hours_.size());
    if (added) hours_.emplace_back(weekly, since_);
    resource.hours = entry->second;
  }
  resource.always_there = !resource.down && resource.hours == kNone && resource.away.empty() &&
                          resource.closures.empty();
  return static_cast<int>(resources_.size()) - 1;
}

Millis Attendance::FindNextChance(int resource, Millis time, Millis length) {
  if (IsDown(resource)) return kNever;
  const Span away = NextAway(resource, time);
  if (away.from < time + std::max<Millis>(length, 1)) return away.until;
  const Span closure = FirstAfter(resources_[resource].closures, time);
  if (closure.from <= time) return closure.until;
  const Span off = NextOff(resource, time);
  return off.from <= time ? off.until : time;
}

Millis Attendance::FirstChance(int resource, Millis time) {
  while (time < since_ + kCentury) {
    const Millis next = NextChance(resource, time, 0);
    if (next == time) return time;
    time = next;
  }
  return kNever;
}

// The first moment from `time` on at which all the resources are there.
Millis Attendance::Resumption(Resources resources, Millis time, bool running) {
  const Millis limit = std::min(std::max(time, last_absence_) + kYearOfWeeks, since_ + kCentury);
  for (Millis before = -kNever; before != time;) {
    before = time;
    for (const int resource : resources) {
      if (time >= limit) return kNever;
      if (const Span off = NextOff(resource, time); off.from <= time) time = off.until;
      if (!running) continue;
      const Span interruption = FirstAfter(resources_[resource].interruptions, time);
      if (interruption.from <= time) time = interruption.until;
    }
  }
  return time;
}

Attendance::Stop Attendance::NextStop(Resources resources, Millis time, bool running) {
  Stop stop;
  const auto stop_by = [&](Millis moment, Millis overrun) {
    stop = {std::min(stop.time, moment), std::min(stop.grace, moment + overrun)};
  };
  for (const int index : resources) {
    const Resource& resource = resources_[index];
    stop_by(NextOff(index, time).from, resource.overrun);
    if (running) stop_by(FirstAfter(resource.interruptions, time).from, 0);
  }
  return stop;
}

Millis Attendance::Finish(Resources resources, Millis start, Millis work, bool running,
                          std::vector<Span>* stops) {
  constexpr size_t kMostStops = 100;
  Millis time = start;
  while (true) {
    const Stop stop = NextStop(resources, time, running);
    if (stop.time > time && time + work <= stop.grace) return time + work;
    const Millis stopped = std::max(time, stop.time);
    work -= stopped - time;
    time = Resumption(resources, stopped, running);
    if (stops != nullptr && stops->size() < kMostStops) stops->push_back({stopped, time});
    if (time == kNever) return kNever;
  }
}

Millis Attendance::TimeWorked(Resources resources, Span span) {
  Millis worked = 0;
  for (Millis time = span.from; (time = Resumption(resources, time, true)) < span.until;) {
    const Millis stop = std::min(span.until, NextStop(resources, time, true).time);
    worked += stop - time;
    time = stop;
  }
  return worked;
}

}  // namespace rejig::schedule
