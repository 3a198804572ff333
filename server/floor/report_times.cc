#include "server/floor/report_times.h"

#include <algorithm>

#include "engine/base/times.h"

namespace rejig {
namespace {

// Whether the source's reports stay equally far behind, as they do if its clock was set back. A
// backlog of true reports would catch up.
bool KeepsItsDistance(const Floor& floor, const std::string& id, const Lag& seen, Change& change) {
  if (seen.behind < absl::Seconds(10)) return false;
  const Lag& known = floor.LagOf(id);
  if (absl::AbsDuration(seen.behind - known.behind) > absl::Seconds(1.5)) {
    change.lags[id] = seen;
    return false;
  }
  if (seen.since - known.since < absl::Seconds(3)) return false;
  // Follow the lag, since clocks drift.
  change.lags[id] = {seen.behind, known.since};
  return true;
}

Timing TimingOf(const Floor& floor, const v1::ResourceStatus& report, absl::Time now,
                Change& change) {
  const absl::Time observed = TimeOf(report.observe_time());
  if (observed > now + absl::Minutes(1) || observed < now - absl::Hours(24 * 366))
    return Timing::kWrongClock;
  const absl::Time in_force = floor.LastObserved(report.resource_id());
  // If the report in force lies in the future, the daemon's own clock has been set back since.
  if (observed >= in_force || in_force > now) return Timing::kInTime;
  const bool is_wrong =
      report.source() == v1::REPORT_SOURCE_SENSOR &&
      (in_force - observed > absl::Hours(24) ||
       KeepsItsDistance(floor, report.resource_id(), {now - observed, observed}, change));
  return is_wrong ? Timing::kWrongClock : Timing::kLate;
}

}  // namespace

Timing SettleTime(const Floor& floor, v1::ResourceStatus& report, absl::Time now, Change& change) {
  if (!report.has_observe_time()) *report.mutable_observe_time() = StampOf(now);
  const absl::Time observed = TimeOf(report.observe_time());
  const Timing timing = TimingOf(floor, report, now, change);
  if (timing == Timing::kWrongClock || observed > now)
    *report.mutable_observe_time() = StampOf(now);
  // A return time that has already passed was read from the same wrong clock, so shift it too.
  const absl::Time back = TimeOf(report.expected_back_time());
  if (timing == Timing::kWrongClock && observed < back && back < now)
    *report.mutable_expected_back_time() =
        StampOf(now + std::min(back - observed, absl::Hours(24 * 366)));
  return timing;
}

}  // namespace rejig
