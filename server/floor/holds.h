#ifndef REJIG_SERVER_FLOOR_HOLDS_H_
#define REJIG_SERVER_FLOOR_HOLDS_H_

#include "absl/status/status.h"
#include "engine/model/problem.h"
#include "server/floor/change.h"
#include "server/floor/floor.h"

namespace rejig {

// Whether an order may change to the record `after`, with that product. FAILED_PRECONDITION if it
// would take a hold on something that is at its capacity, or a hold that could leave units waiting
// for each other for ever.
absl::Status CheckNewHolds(const Floor& floor, const Problem& problem, const OrderRecord& after);

}  // namespace rejig

#endif  // REJIG_SERVER_FLOOR_HOLDS_H_
