#ifndef REJIG_ENGINE_CHECKER_CHECKER_H_
#define REJIG_ENGINE_CHECKER_CHECKER_H_

#include <vector>

#include "absl/status/status.h"
#include "engine/model/situation.h"
#include "rejig/v1/fault.pb.h"
#include "rejig/v1/plan.pb.h"
#include "rejig/v1/product.pb.h"

// The plain judge of plans. It reads the Product itself and shares no rule or scoring code with
// the search, so a mistake in one shows up in the other. The product must be free of faults.

namespace rejig {

struct Verdict {
  // Every rule that the sequence breaks.
  std::vector<v1::Fault> faults;
  // The sequence's true figures. Meaningful if it holds every part once.
  v1::Score score;
};

// Judges the sequence and its choices, and ignores the states, times and score that the plan
// states.
Verdict JudgePlan(const v1::Product& product, const Situation& situation, const v1::Plan& plan);

// Only the faults that JudgePlan finds, which takes less work.
std::vector<v1::Fault> FindBrokenRules(const v1::Product& product, const Situation& situation,
                                       const v1::Plan& plan);

// OK if the plan breaks no rule, and its score, states and waits are true.
absl::Status CheckPlan(const v1::Product& product, const Situation& situation,
                       const v1::Plan& plan);

}  // namespace rejig

#endif  // REJIG_ENGINE_CHECKER_CHECKER_H_
