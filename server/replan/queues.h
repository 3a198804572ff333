#ifndef REJIG_SERVER_REPLAN_QUEUES_H_
#define REJIG_SERVER_REPLAN_QUEUES_H_

#include <memory>
#include <string>
#include <vector>

#include "server/floor/floor.h"
#include "server/replan/replanner.h"

// How a station works through its orders.

namespace rejig {

// The station's open and held orders, by rank.
std::vector<const OrderRecord*> QueueOf(const Floor& floor, const std::string& station_id);

// The plan to show at a station, or null if there is none. It is that of the order with a step
// running there, even a held order; or else of the open order that the schedule starts there first;
// or else of the station's first order by rank. An order also counts at the station where its
// current step is.
std::shared_ptr<const PublishedPlan> OfferedAt(const Floor& floor, const Replanner& replanner,
                                               const std::string& station_id);

}  // namespace rejig

#endif  // REJIG_SERVER_REPLAN_QUEUES_H_
