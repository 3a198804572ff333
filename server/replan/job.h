#ifndef REJIG_SERVER_REPLAN_JOB_H_
#define REJIG_SERVER_REPLAN_JOB_H_

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/btree_map.h"
#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "engine/planner/floor_planner.h"
#include "server/replan/alarms.h"
#include "server/replan/published_plan.h"

namespace rejig {

struct JobOrder {
  std::shared_ptr<const schedule::UnitState> state;
  std::optional<double> step_spread;
  UnitMemory memory;
  // The plan in force. Null for a new order.
  std::shared_ptr<const PublishedPlan> shown;
  // The plan that moves and disruption are counted from. May be null.
  std::shared_ptr<const PublishedPlan> baseline;
  // The changes that matter to this order, and that no plan has answered yet.
  std::vector<v1::Cause> causes;
  // Whether the order gets a plan even if that looks like the one in force.
  bool owed = false;

  const std::string& id() const { return state->order.id(); }
};

// All that planning one group of orders takes, copied out of the floor so that it can run without
// the lock.
struct Job {
  // A repair is followed by a search, and in a large group by a catch-up, which writes the plans
  // that were not pressing.
  enum class Kind { kRepair, kSearch, kCatchUp };

  Kind kind = Kind::kRepair;
  // How many changes the replanner had noted when it described the job. A later job's is never
  // lower.
  int64_t mark = 0;
  absl::Time now;
  int64_t floor_revision = 0;
  // By rank.
  std::vector<JobOrder> orders;
  absl::btree_map<std::string, schedule::ResourceFacts> resources;
  // For the plans of orders that have no causes of their own.
  std::vector<v1::Cause> shared_causes;
  // The time of the oldest change that this job is the first to take up.
  absl::Time since;
  // Whether work has gone on or time has passed, and nothing more.
  bool routine = false;
  // Whether changes come faster than the group can be searched, so that no search follows the
  // repair.
  bool out_of_time = false;
  // Whether only the group's pressing plans are published at once, with the rest left to a
  // catch-up.
  bool large = false;

  // What a search improves on, or a catch-up writes.
  std::optional<FloorPlan> floor;
  Budget budget;
  uint64_t seed = 1;
  std::shared_ptr<std::atomic<bool>> cancelled = std::make_shared<std::atomic<bool>>(false);
};

struct JobResult {
  FloorPlan floor;
  // No search is to follow.
  bool settled = false;
  // Indexed like the job's orders. Null for an order that needs no new plan, or none yet. The plans
  // have no revisions yet.
  std::vector<std::shared_ptr<PublishedPlan>> plans;
  // Indexed like the job's orders. Set if the result is settled, except by a catch-up.
  std::vector<Alarm> alarms;
  // Set if the result is settled, and no catch-up is to follow.
  Millis finish_lower_bound = 0;
};

std::shared_ptr<const schedule::Shop> ShopOf(const Job& job);
std::vector<UnitMemory> MemoriesOf(const Job& job);

// The first, quick schedule after a change.
absl::StatusOr<JobResult> RunRepair(const Job& job);

// The settled schedule. It keeps the steps that the repaired schedule offered as next, and equals
// that schedule if the search finds nothing better.
absl::StatusOr<JobResult> RunSearch(const Job& job);

// Runs a repair, a search or a catch-up, as the job's kind says.
absl::StatusOr<JobResult> RunJob(const Job& job);

// After a failed repair: the orders that cannot be planned even alone, each as its index and the
// error.
std::vector<std::pair<int, absl::Status>> FindUnplannable(const Job& job);

// Real time, for a Budget.
std::function<absl::Duration()> StartStopwatch();

}  // namespace rejig

#endif  // REJIG_SERVER_REPLAN_JOB_H_
