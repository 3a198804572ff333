#ifndef REJIG_SERVER_SIMULATION_POLICIES_H_
#define REJIG_SERVER_SIMULATION_POLICIES_H_

#include <array>

#include "server/replan/job.h"
#include "server/simulation/scenario.h"

namespace rejig::simulation {

enum class Policy { kFixed, kFirstReady, kImpactFactor, kRejig };

inline constexpr std::array kPolicies = {Policy::kFixed, Policy::kFirstReady, Policy::kImpactFactor,
                                         Policy::kRejig};

const char* NameOf(Policy policy);

// Only the planner differs between policies: the floor, its claims and its queues are the same.
// The scenario must outlive the planner.
Planner PlannerFor(Policy policy, const Scenario& scenario);

}  // namespace rejig::simulation

#endif  // REJIG_SERVER_SIMULATION_POLICIES_H_
