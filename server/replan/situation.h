#ifndef REJIG_SERVER_REPLAN_SITUATION_H_
#define REJIG_SERVER_REPLAN_SITUATION_H_

#include <string>
#include <vector>

#include "absl/container/btree_map.h"
#include "absl/time/time.h"
#include "engine/model/situation.h"
#include "rejig/v1/plan.pb.h"
#include "server/floor/floor.h"

// Puts the floor, as one order sees it, in the planner's terms.

namespace rejig {

struct Use {
  absl::Time from;
  absl::Time until;
};

// When a plan expects to use each resource that has a capacity, running steps aside.
using Usage = absl::btree_map<std::string, std::vector<Use>>;

Usage UsageOf(const Floor& floor, const OrderRecord& order, const v1::Plan& plan);

// Another order's plan, which goes first.
struct Reservation {
  const Usage* usage;
  // A step may not even begin if it would still hold the resource then.
  bool firm;
};

// Without a previous plan.
Situation SituationOf(const Floor& floor, const OrderRecord& order,
                      const std::vector<Reservation>& reservations, absl::Time now);

// When a running step was to end, and when it is now expected to: always later than `now`, and by
// more the longer it has overrun, so that a forgotten step causes ever fewer replans.
absl::Time PlannedEnd(const Problem& problem, const StepRecord& step);
absl::Time ExpectedEnd(const Problem& problem, const StepRecord& step, absl::Time now);

bool HasCapacity(const Floor& floor, const std::string& resource_id);

}  // namespace rejig

#endif  // REJIG_SERVER_REPLAN_SITUATION_H_
