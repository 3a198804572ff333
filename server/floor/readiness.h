#ifndef REJIG_SERVER_FLOOR_READINESS_H_
#define REJIG_SERVER_FLOOR_READINESS_H_

#include <string>
#include <vector>

#include "absl/time/time.h"
#include "engine/base/reasons.h"
#include "server/floor/change.h"
#include "server/floor/floor.h"

// What can keep a step from starting, resources aside, although the rules of the sequence allow it.

namespace rejig {

// The sub-assemblies that have not been completed.
std::vector<std::string> UnfinishedSubAssemblies(const OrderRecord& order);

// One reason for each thing that the part has to wait for: a release, a sub-assembly, curing,
// stock, room on the unit, or a running step that it would obstruct. Empty if it can start.
Reasons FindHindrances(const Floor& floor, const OrderRecord& order, int part, absl::Time now);

// FAILED_PRECONDITION.
absl::Status CannotStart(const std::string& part_id, const Reasons& hindrances);

}  // namespace rejig

#endif  // REJIG_SERVER_FLOOR_READINESS_H_
