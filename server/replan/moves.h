#ifndef REJIG_SERVER_REPLAN_MOVES_H_
#define REJIG_SERVER_REPLAN_MOVES_H_

#include "engine/model/problem.h"
#include "rejig/v1/plan.pb.h"

namespace rejig {

// Lists in `plan` the steps that moved since `previous`, a plan of the same product, and why. Steps
// that kept their sequence among themselves are not listed, even if others have passed them.
void ListMoves(const Problem& problem, const v1::Plan& previous, v1::Plan& plan);

}  // namespace rejig

#endif  // REJIG_SERVER_REPLAN_MOVES_H_
