#ifndef REJIG_SERVER_REPLAN_QUEUES_H_
#define REJIG_SERVER_REPLAN_QUEUES_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/time/time.h"
#include "server/floor/floor.h"
#include "server/replan/replanner.h"

// How a station works through its orders.

namespace rejig {

// The station's open and held orders, by rank.
std::vector<const OrderRecord*> QueueOf(const Floor& floor, const std::string& station_id);

// The order to show at a station: one with a step running there, else the first that has work, else
// the first. An order also counts at the station where its current step is. Null if there is none.
const OrderRecord* OfferedAt(const Floor& floor, const Replanner& replanner,
                             const std::string& station_id);

// When the order should be finished, if its station does the orders ahead of it first.
std::optional<absl::Time> ExpectedFinish(const Floor& floor, const Replanner& replanner,
                                         const OrderRecord& order);

}  // namespace rejig

#endif  // REJIG_SERVER_REPLAN_QUEUES_H_
