#include "server/floor/presence.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "engine/model/faults.h"
#include "server/floor/calendar.h"
#include "server/floor/times.h"

namespace rejig {

bool IsReportedAway(const ResourceRecord* record) {
  return record != nullptr && record->has_status() &&
         record->status().availability() != v1::AVAILABILITY_UP;
}

ResourceState StateOf(const ResourceRecord& record, absl::Time now, absl::Time horizon) {
  const v1::Resource& resource = record.resource();
  ResourceState state{.absences = AbsencesOf(resource.calendar(), now, horizon),
                      .skills = {resource.skills().begin(), resource.skills().end()}};
  if (!IsReportedAway(&record)) return state;
  const absl::Time back = TimeOf(record.status().expected_back_time());
  state.down = !record.status().has_expected_back_time() || back <= now;
  if (!state.down) state.absences.push_back({.until = back});
  return state;
}

Whereabouts WhereaboutsOf(const ResourceRecord* record, absl::Time now) {
  if (record == nullptr) return {};
  const absl::Time horizon =
      std::max(now, TimeOf(record->status().expected_back_time())) + absl::Hours(24);
  ResourceState state = StateOf(*record, now, horizon);
  std::ranges::sort(state.absences, {}, &Absence::from);
  Whereabouts where;
  absl::Time back = now;
  for (const Absence& absence : state.absences) {
    if (absence.from > back) break;
    back = std::max(back, absence.until);
    if (absence.from <= now && where.presence != v1::PRESENCE_MAINTENANCE) {
      where.presence = absence.blocks_overlap ? v1::PRESENCE_MAINTENANCE : v1::PRESENCE_OFF_SHIFT;
    }
  }
  if (IsReportedAway(record)) {
    const bool silent = record->status().availability() == v1::AVAILABILITY_UNKNOWN;
    where.presence = silent ? v1::PRESENCE_UNKNOWN : v1::PRESENCE_DOWN;
  }
  if (!where.there() && !state.down) where.back = back;
  return where;
}

std::string DescribeAbsence(const ResourceRecord& record, absl::Time now) {
  const Whereabouts where = WhereaboutsOf(&record, now);
  std::string text = Quoted(record.resource().id());
  switch (where.presence) {
    case v1::PRESENCE_UNKNOWN:
      return text + " has fallen silent";
    case v1::PRESENCE_OFF_SHIFT:
      text += " is off shift";
      break;
    case v1::PRESENCE_MAINTENANCE:
      text += " is in maintenance";
      break;
    default:
      text += " is down";
      if (!record.status().reason().empty())
        absl::StrAppend(&text, " (", Escaped(record.status().reason()), ")");
  }
  return where.back ? text + absl::FormatTime(" until %Y-%m-%dT%H:%M:%SZ", *where.back,
                                              absl::UTCTimeZone())
                    : text + " with no known end";
}

}  // namespace rejig
