#ifndef REJIG_SERVER_REPLAN_JOB_H_
#define REJIG_SERVER_REPLAN_JOB_H_

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/container/btree_map.h"
#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "engine/planner/planner.h"
#include "server/floor/change.h"

namespace rejig {

// The engine, or what a simulation or a test puts in its place.
struct Planner {
  std::function<absl::StatusOr<Outcome>(const Problem&, const Situation&, const Population&)>
      repair = Repair;
  std::function<absl::StatusOr<Outcome>(const Problem&, const Situation&, const SolveOptions&,
                                        const Population&)>
      solve = Solve;
  // Whether a plan may be kept, with new times, after a change that leaves it as good as it was.
  bool keeps_plans = true;
};

// All that planning one order takes, copied out of the floor so that it can run without the lock.
struct Job {
  ProductRevision product;
  OrderRecord order;
  Situation situation;
  absl::Time now;
  int64_t floor_revision = 0;
  std::vector<v1::Cause> causes;
  // When the oldest of them came.
  absl::Time since;
  // By running part: the resources that it has claimed and that have failed since.
  absl::btree_map<std::string, std::vector<std::string>> failed;
  // The plan in force before the change; null for a new order.
  std::shared_ptr<const v1::Plan> baseline;
  std::shared_ptr<const Population> warm;

  // Set for a search, which improves on it.
  std::shared_ptr<const v1::Plan> repaired;
  Budget budget;
  std::shared_ptr<std::atomic<bool>> cancelled;

  const std::string& order_id() const { return order.order().id(); }
};

struct JobResult {
  // Complete but for its revision. Settled unless a search could still improve it.
  v1::Plan plan;
  // Null if the old one still serves.
  std::shared_ptr<const Population> population;
};

// The first, quick plan after a change.
absl::StatusOr<JobResult> RunRepair(const Job& job, const Planner& planner);

// The settled plan. It keeps the step that the repaired plan showed as next, and is that plan if
// the search fails or finds nothing better.
JobResult RunSearch(const Job& job, const Planner& planner);

// Real time, for a Budget.
std::function<absl::Duration()> StartStopwatch();

// Null if every step is done or running.
const v1::Step* FirstUnstarted(const v1::Plan& plan);

}  // namespace rejig

#endif  // REJIG_SERVER_REPLAN_JOB_H_
