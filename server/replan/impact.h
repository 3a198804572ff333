#ifndef REJIG_SERVER_REPLAN_IMPACT_H_
#define REJIG_SERVER_REPLAN_IMPACT_H_

#include <string>
#include <vector>

#include "rejig/v1/plan.pb.h"
#include "server/floor/floor.h"

namespace rejig {

// How far a change reaches into an order's planning.
enum class Reach {
  // Work has gone on, or time has passed. The schedule may need only new times.
  kTimes,
  // The order's place among the others may have to change.
  kSchedule,
  // The sequence of the order's own steps may have to change too.
  kSequence,
};

// How a change matters to one order.
struct Impact {
  std::string order_id;
  v1::Cause cause;
  Reach reach = Reach::kTimes;
  // Whether the change is to the order itself, or to something that it names or is using. The order
  // then gets a new plan even if that looks like the old one, so that a caller can wait for it.
  bool direct = false;
};

// The orders that a change touches. `floor` is as it was before the change. Orders that merely
// share something with those are left out.
std::vector<Impact> ImpactOf(const Floor& floor, const Change& change);

// Whether such an event can change which orders share something.
bool MayRegroup(v1::EventKind kind);

v1::Cause MakeCause(v1::CauseKind kind, int64_t floor_revision);
// The cause that says an order is planned again because of a change to `other_order_id`.
v1::Cause CauseOfOtherOrder(const std::string& other_order_id, int64_t floor_revision);

}  // namespace rejig

#endif  // REJIG_SERVER_REPLAN_IMPACT_H_
