#ifndef REJIG_ENGINE_SCHEDULE_TIMETABLE_H_
#define REJIG_ENGINE_SCHEDULE_TIMETABLE_H_

#include <memory>
#include <vector>

#include "absl/types/span.h"
#include "engine/model/problem.h"
#include "engine/product/names.h"
#include "engine/schedule/span.h"
#include "rejig/v1/plan.pb.h"

namespace rejig::schedule {

// A step that is not started, as a schedule has it.
struct Booking {
  Step step;
  // When its own unit would let it start.
  Millis ready = kNever;
  Millis start = kNever;
  Millis end = kNever;
  // How long the unit stands with no step under way before this one starts.
  Millis idle = 0;
  // If `reason` is about a resource, the last thing that the step waits for: a pool of the Shop, or
  // kNone for the holders of its skills.
  int blocker = kNone;
  // Where the step's holders begin in the `holders` of its Timetable or Builder.
  int first_holder = 0;
  int16_t holder_count = 0;
  // It waits for an outage or a hold, which lowers the resource impact factor.
  bool impacted = false;
  v1::WaitReason reason = v1::WAIT_REASON_UNSPECIFIED;
  v1::StepState state = v1::STEP_STATE_QUEUED;

  bool timed() const { return start < kNever; }
};

// One unit's share of a schedule: a Plan in a tenth of the memory, which is quick to compare and to
// start the next search from.
struct Timetable {
  // Done and running steps, as the plan lists them.
  std::vector<Step> started;
  // When each running step is expected to end.
  std::vector<Millis> running_ends;
  // Sorted by start time, with the untimed steps last.
  std::vector<Booking> bookings;
  // For each need of a booking that names a skill, who meets it: an index into `resources`.
  std::vector<int> holders;
  std::shared_ptr<const Names> resources;
  // The unit's finish, curing included.
  Millis finish = kNever;

  absl::Span<const int> HoldersOf(const Booking& booking) const {
    return absl::MakeConstSpan(holders).subspan(booking.first_holder, booking.holder_count);
  }
};

// As much of a timetable as can be recovered from a plan. Steps that the product lacks are left
// out. A step with a choice that the product does not allow gets kNone as its direction.
Timetable TimetableOf(const Problem& problem, const v1::Plan& plan);

}  // namespace rejig::schedule

#endif  // REJIG_ENGINE_SCHEDULE_TIMETABLE_H_
