#ifndef REJIG_ENGINE_SCHEDULE_CHECK_CHECK_H_
#define REJIG_ENGINE_SCHEDULE_CHECK_CHECK_H_

#include <optional>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/status/status.h"
#include "engine/schedule/check/clock.h"
#include "engine/schedule/check/sharing.h"
#include "engine/schedule/floor_state.h"
#include "rejig/v1/plan.pb.h"

namespace rejig::schedule {

// The plain judge of schedules. It reads the products and the resources themselves, and shares no
// rule, calendar or scoring code with the builder, so a mistake in one shows up in the other.
// It takes the plans one at a time, so that those of a large floor need not all exist at once.
class ScheduleChecker {
 public:
  // By skill: the ids of its holders.
  using Holders = absl::flat_hash_map<absl::string_view, absl::flat_hash_set<absl::string_view>>;

  // The floor must outlive it.
  explicit ScheduleChecker(const FloorState& floor);

  // OK if the unit's plan breaks no rule, and its times and score are true.
  absl::Status Add(int unit, const v1::Plan& plan);
  // OK if the plans that were added fit together.
  absl::Status Finish() && { return std::move(sharing_).Check(); }

 private:
  void WidenClockFor(const v1::Plan& plan);

  const FloorState& floor_;
  Holders holders_;
  std::optional<check::Clock> clock_;
  SharingChecker sharing_;
};

}  // namespace rejig::schedule

#endif  // REJIG_ENGINE_SCHEDULE_CHECK_CHECK_H_
