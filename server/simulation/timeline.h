#ifndef REJIG_SERVER_SIMULATION_TIMELINE_H_
#define REJIG_SERVER_SIMULATION_TIMELINE_H_

#include <string>
#include <vector>

#include "server/simulation/simulator.h"

namespace rejig::simulation {

// A page that needs nothing else: a row for each station under each of kPolicies, whose runs are
// given in that order, above a row for each resource that failed.
std::string TimelinePage(const Scenario& scenario, const std::vector<Incident>& incidents,
                         const std::vector<Run>& runs);

}  // namespace rejig::simulation

#endif  // REJIG_SERVER_SIMULATION_TIMELINE_H_
