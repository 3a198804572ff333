#include "server/simulation/figures.h"

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "engine/base/times.h"
#include "engine/schedule/span.h"

namespace rejig::simulation {

void AddFigures(const Shift& shift, Run& run) {
  std::map<std::string, std::vector<schedule::Span>> busy;
  for (const v1::Plan& plan : run.schedule.plans()) {
    absl::Time finish = shift.start;
    for (const v1::Step& step : plan.steps()) {
      finish = std::max({finish, TimeOf(step.finish_time()), TimeOf(step.cured_time())});
      busy[StationOf(plan, step)].push_back(
          {schedule::RoundedDown(step.start_time()), schedule::RoundedDown(step.finish_time())});
    }
    const absl::Time release =
        TimeOf(shift.floor.orders().at(plan.order_id()).order().release_time());
    run.mean_lead_time += (finish - std::max(release, shift.start)) / run.schedule.plans_size();
    run.finish = std::max(run.finish, finish - shift.start);
    run.changeovers += plan.score().tool_changes() + plan.score().direction_changes();
    if (!plan.has_forecast()) continue;
    ++run.forecasts;
    run.within_median += finish <= TimeOf(plan.forecast().median_finish_time()) ? 1 : 0;
    run.promises_kept += finish <= TimeOf(plan.forecast().ninety_percent_finish_time()) ? 1 : 0;
  }
  for (auto& [station_id, spans] : busy) {
    schedule::Merge(spans);
    Millis free_since = schedule::RoundedDown(shift.start);
    for (const schedule::Span span : spans) {
      run.waiting += absl::Milliseconds(span.from - free_since);
      free_since = span.until;
    }
  }
  if (!busy.empty()) *run.schedule.mutable_finish_time() = StampOf(shift.start + run.finish);
}

}  // namespace rejig::simulation
