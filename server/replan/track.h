#ifndef REJIG_SERVER_REPLAN_TRACK_H_
#define REJIG_SERVER_REPLAN_TRACK_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "absl/status/status.h"
#include "absl/time/time.h"
#include "server/replan/impact.h"
#include "server/replan/job.h"

namespace rejig {

// What readers may know of the planning of one order.
struct Standing {
  // The newest plan that was published. Null until there is one.
  std::shared_ptr<const PublishedPlan> plan;
  // The newest change for which the order is owed a plan.
  int64_t due_revision = 0;
  // The result of the last attempt to plan the order.
  absl::Status failure;
  // No schedule finishes all the orders of its group before this.
  Millis finish_lower_bound = 0;
};

// Where the planning of an order stands. The orders of a group pass through these together.
//
//   kSettled -> kQueued -> kRepairing -> kSearching -> kSettled
//
// A repair may settle at once. A change sends kSearching back to kQueued, and turns kRepairing into
// kRepairingOutdated, which ends in kQueued.
enum class Stage {
  kSettled,
  kQueued,
  kRepairing,
  kRepairingOutdated,
  // The order's search is waiting for a thread, or running.
  kSearching,
  // The order's plan could not be stored. It stays out of the queue until its alarm, so that a full
  // disk does not keep a thread busy.
  kAwaitingStore,
  // The order cannot be planned even alone. Its group goes on without it until a change touches it.
  kUnplannable,
};

// The time from the first change that unsettles an order to its settled plan.
struct Round {
  int64_t first_revision = 0;
  absl::Time deadline;
  // A later change has come in the meantime.
  bool interrupted = false;
};

// The changes that no repair has taken up yet.
struct Backlog {
  int64_t first_revision = 0;
  absl::Time since;
};

// A change that no plan has answered yet.
struct OpenCause {
  // A job with this mark or a higher one knows of the change.
  int64_t mark = 0;
  v1::Cause cause;
};

// Records that a large group's settled schedule has yet to be written out as this order's plan.
struct OwedCatchUp {
  // The oldest change that stays unanswered until then.
  int64_t first_revision = 0;
  // The order's catch-up that has not begun, if any, and whether another is under way.
  std::shared_ptr<Job> waiting;
  bool under_way = false;
};

// All that the Replanner keeps of one order. Nothing else reads it.
struct Track {
  Standing standing;
  Stage stage = Stage::kSettled;
  // Set while the order is being repaired or searched.
  std::shared_ptr<Job> job;
  // Its place in the queue, while it is kQueued.
  int64_t ticket = 0;
  std::optional<Round> round;
  std::optional<Backlog> backlog;
  // The oldest change that the repair under way takes up. Meaningful only during a repair.
  int64_t repairing_revision = 0;

  std::optional<OwedCatchUp> owed_catch_up;
  // The mark of the job that the order's plan came from.
  int64_t published_mark = 0;
  // Oldest first.
  std::vector<OpenCause> causes;
  // The farthest that any change of this round reaches.
  Reach reach = Reach::kTimes;

  // The order as it stood at `state_revision`, which spares working that out for every job.
  std::shared_ptr<const schedule::UnitState> state;
  int64_t state_revision = 0;
  // From the newest schedule, which may differ slightly from the published plan.
  UnitMemory memory;
  Alarm alarm;
  // Whether the order changed while its group's newest schedule was being made. It then kept its
  // old plan, which may clash with the group's new ones.
  bool left_behind = false;

  void ForgetCausesUpTo(int64_t mark) {
    std::erase_if(causes, [&](const OpenCause& open) { return open.mark <= mark; });
  }
};

}  // namespace rejig

#endif  // REJIG_SERVER_REPLAN_TRACK_H_
