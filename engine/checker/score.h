#ifndef REJIG_ENGINE_CHECKER_SCORE_H_
#define REJIG_ENGINE_CHECKER_SCORE_H_

#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/string_view.h"
#include "absl/time/time.h"
#include "engine/model/situation.h"
#include "rejig/v1/fault.pb.h"
#include "rejig/v1/plan.pb.h"
#include "rejig/v1/product.pb.h"

// The checker's own reckoning of a score, figure by figure from its definition.

namespace rejig {

// Each part's index in the plan.
using Positions = absl::flat_hash_map<absl::string_view, int>;

struct Waits {
  // Indexes of the steps that wait.
  std::vector<int> positions;
  absl::Duration with_known_end;
  int workable_steps = 0;
};

// The plan must hold every part once.
v1::Score TallyScore(const v1::Product& product, const Situation& situation, const v1::Plan& plan,
                     const Positions& positions, const Waits& waits);

// One fault for each figure that is stated wrongly.
std::vector<v1::Fault> CompareScores(const v1::Score& stated, const v1::Score& truth);

}  // namespace rejig

#endif  // REJIG_ENGINE_CHECKER_SCORE_H_
