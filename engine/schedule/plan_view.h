#ifndef REJIG_ENGINE_SCHEDULE_PLAN_VIEW_H_
#define REJIG_ENGINE_SCHEDULE_PLAN_VIEW_H_

#include <memory>
#include <vector>

#include "engine/schedule/builder.h"
#include "engine/schedule/timetable.h"
#include "rejig/v1/plan.pb.h"

// Each unit's view of a schedule.

namespace rejig::schedule {

using Timetables = std::vector<std::shared_ptr<const Timetable>>;

// Each unit's timetable, from the schedule that the builder built last.
Timetables TimetablesOf(const Builder& builder);

// Spells timetables out as Plans. One thread at a time.
class PlanView {
 public:
  // The shop must outlive it.
  explicit PlanView(const Shop& shop) : shop_(shop), diary_(shop) {}

  // Fills an empty plan with its order's ids, and its steps' states, reasons, times and score.
  void Write(int unit, const Timetable& timetable, v1::Plan& plan);

 private:
  void DescribeRunning(const Unit& unit, const RunningStep& running, v1::Step& step);
  void DescribeTimes(const Unit& unit, const Timetable& timetable, const Booking& booking,
                     Millis work, v1::Step& step);
  void DescribeWait(const Unit& unit, const Booking& booking, Millis work, v1::Step& step);

  const Shop& shop_;
  Diary diary_;
};

}  // namespace rejig::schedule

#endif  // REJIG_ENGINE_SCHEDULE_PLAN_VIEW_H_
