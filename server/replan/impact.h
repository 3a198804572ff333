#ifndef REJIG_SERVER_REPLAN_IMPACT_H_
#define REJIG_SERVER_REPLAN_IMPACT_H_

#include <string>
#include <utility>
#include <vector>

#include "rejig/v1/plan.pb.h"
#include "server/floor/floor.h"

namespace rejig {

// Each order to which a change matters, with why. `floor` is as it was before the change.
std::vector<std::pair<std::string, v1::Cause>> ImpactOf(const Floor& floor, const Change& change);

v1::Cause MakeCause(v1::CauseKind kind, int64_t floor_revision);

}  // namespace rejig

#endif  // REJIG_SERVER_REPLAN_IMPACT_H_
