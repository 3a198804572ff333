#include "engine/schedule/timetable.h"

#include <algorithm>
#include <utility>

#include "engine/instance/instance.h"

namespace rejig::schedule {

Timetable TimetableOf(const Problem& problem, const v1::Plan& plan) {
  Timetable timetable;
  auto resources = std::make_shared<Names>();
  for (const v1::Step& planned : plan.steps()) {
    const int part = problem.FindPart(planned.part_id());
    if (part == kNone) continue;
    Step step = ReadFitting(problem, FittingOf(planned)).value_or(MakeStep(part, kNone));
    step.station = std::max<int16_t>(step.station, 0);
    if (planned.state() == v1::STEP_STATE_DONE || planned.state() == v1::STEP_STATE_RUNNING) {
      timetable.started.push_back(step);
      if (planned.state() == v1::STEP_STATE_DONE) continue;
      timetable.running_ends.push_back(
          planned.has_planned_finish_time() ? RoundedDown(planned.planned_finish_time()) : kNever);
      continue;
    }
    Booking& booking = timetable.bookings.emplace_back(Booking{.step = step});
    booking.state = planned.state();
    booking.reason = planned.wait_reason();
    booking.impacted =
        planned.held() || booking.reason == v1::WAIT_REASON_AWAY ||
        (booking.reason == v1::WAIT_REASON_STOCK && planned.has_planned_start_time());
    if (!planned.has_planned_start_time()) continue;
    booking.start = RoundedDown(planned.planned_start_time());
    booking.end = RoundedDown(planned.planned_finish_time());
    booking.idle = MillisOf(planned.waiting_seconds());
    booking.first_holder = static_cast<int>(timetable.holders.size());
    booking.holder_count = static_cast<int16_t>(planned.assignments_size());
    for (const v1::Assignment& job : planned.assignments()) {
      timetable.holders.push_back(resources->Add(job.resource_id()));
    }
  }
  timetable.resources = std::move(resources);
  if (plan.has_planned_finish_time()) {
    timetable.finish = RoundedDown(plan.planned_finish_time());
  }
  return timetable;
}

}  // namespace rejig::schedule
