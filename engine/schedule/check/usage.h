#ifndef REJIG_ENGINE_SCHEDULE_CHECK_USAGE_H_
#define REJIG_ENGINE_SCHEDULE_CHECK_USAGE_H_

#include <algorithm>
#include <vector>

#include "absl/strings/string_view.h"
#include "engine/schedule/check/clock.h"
#include "engine/schedule/floor_state.h"

// What a plan's step says that it uses, and when.

namespace rejig::schedule::check {

inline bool IsStarted(const v1::Step& step) {
  return step.state() == v1::STEP_STATE_DONE || step.state() == v1::STEP_STATE_RUNNING;
}

// The step's planned span, with kNever for each time that it lacks. A done step has only an end.
inline Span SpanOf(const v1::Step& step) {
  if (step.state() == v1::STEP_STATE_DONE) {
    return {-kNever, step.has_finish_time() ? MillisAt(step.finish_time()) : -kNever};
  }
  return {step.has_planned_start_time() ? MillisAt(step.planned_start_time()) : kNever,
          step.has_planned_finish_time() ? MillisAt(step.planned_finish_time()) : kNever};
}

// The resources of a step that is running or has a time, each listed once.
inline std::vector<absl::string_view> ResourcesOf(const UnitState& unit, const v1::Part& part,
                                                  const v1::Step& step) {
  for (const RunningStep& running : unit.running) {
    if (running.facts.part_id() == part.id()) return {running.claims.begin(), running.claims.end()};
  }
  std::vector<absl::string_view> ids;
  ids.reserve(part.needs_size() + 2);
  const auto add = [&](const std::string& id) {
    if (!id.empty() && std::ranges::count(ids, id) == 0) ids.emplace_back(id);
  };
  for (const std::string& need : part.needs()) {
    if (std::ranges::count(step.assignments(), need, &v1::Assignment::need) == 0) add(need);
  }
  for (const v1::Assignment& job : step.assignments()) add(job.resource_id());
  for (const v1::Hold& hold : unit.problem->product().holds()) {
    if (hold.from() == part.id()) add(hold.resource_id());
  }
  add(step.tool());
  add(step.station_id().empty() ? unit.order.station_id() : step.station_id());
  return ids;
}

}  // namespace rejig::schedule::check

#endif  // REJIG_ENGINE_SCHEDULE_CHECK_USAGE_H_
