#ifndef REJIG_ENGINE_BASE_BUDGET_H_
#define REJIG_ENGINE_BASE_BUDGET_H_

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>

#include "absl/time/time.h"

namespace rejig {

// When a search ends: at the first limit that it meets. Give at least one. With one seed and
// `evaluations` alone, a search always gives the same plan.
struct Budget {
  // One evaluation is one step or one move priced, so scoring a sequence of n steps takes n.
  // Expect some tens of millions a second.
  std::optional<int64_t> evaluations;
  // Measured by `stopwatch`.
  std::optional<absl::Duration> time_limit;
  // The time since the search was asked for. The engine has no clock of its own.
  // Called from every search thread.
  std::function<absl::Duration()> stopwatch;
  // Ends the search early, with its best plan, once set. Must outlive the search.
  const std::atomic<bool>* stop = nullptr;
};

}  // namespace rejig

#endif  // REJIG_ENGINE_BASE_BUDGET_H_
