#ifndef REJIG_ENGINE_METHODS_METHODS_H_
#define REJIG_ENGINE_METHODS_METHODS_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/budget.h"
#include "engine/instance/instance.h"
#include "engine/methods/method_run.h"
#include "rejig/v1/product.pb.h"

namespace rejig::methods {

struct RunSettings {
  // For each thread.
  Budget budget;
  uint64_t seed = 1;
  // Each thread makes a run of its own, and the best result counts.
  int threads = 1;
  // Called for each better sequence, one call at a time.
  MethodRun::OnBetter on_better;
};

struct RunResult {
  // Keeps the rules.
  Sequence best;
  int64_t evaluations = 0;
};

// Runs one of the five published methods, which must have no faults, again and again until the
// budget is spent. It starts from `warm`, or else from the previous plan. Errors are
// FindPermutation's.
absl::StatusOr<RunResult> RunMethod(const Instance& instance, const v1::Method& method,
                                    const RunSettings& settings, const std::vector<Sequence>& warm);

}  // namespace rejig::methods

#endif  // REJIG_ENGINE_METHODS_METHODS_H_
