#ifndef REJIG_SERVER_FLOOR_CLAIMS_H_
#define REJIG_SERVER_FLOOR_CLAIMS_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "engine/base/reasons.h"
#include "engine/model/situation.h"
#include "rejig/v1/plan.pb.h"
#include "server/floor/floor.h"

namespace rejig {

// Finds a step its tool, its station and the holders of its skills, among the resources that are
// there and have room now, and lists its claims. It keeps to `planned` where it can. The choices in
// `wish` are binding, and so are the `holders`. FAILED_PRECONDITION names what is away, or who is
// using what is at its capacity.
absl::StatusOr<StepRecord> ClaimResources(const Floor& floor, const OrderRecord& order,
                                          const Fitting& wish,
                                          const std::vector<std::string>& holders,
                                          const v1::Step& planned, absl::Time now);

// Like ClaimResources, for a step that is already done: it keeps to the plan, claims nothing and
// cannot fail.
StepRecord AssumeResources(const Problem& problem, const Fitting& wish, const v1::Step& planned);

// "jig" is held by order "a" (part "rib", station "bay-1")
v1::Reason DescribeUsers(const std::string& resource_id, const std::vector<v1::StepRef>& users);

}  // namespace rejig

#endif  // REJIG_SERVER_FLOOR_CLAIMS_H_
