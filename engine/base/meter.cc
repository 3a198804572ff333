#include "engine/base/meter.h"

#include <algorithm>
#include <utility>

namespace rejig {

Meter::Meter(Budget budget) : budget_(std::move(budget)) { Look(); }

int64_t Meter::ExpectedLeft() const {
  constexpr double kPlenty = 1e15;
  double left = budget_.evaluations ? static_cast<double>(*budget_.evaluations - spent_) : kPlenty;
  if (budget_.time_limit) {
    const absl::Duration now = budget_.stopwatch();
    // The two constants are a first guess at the pace, which the measured one soon outweighs.
    const double per_second =
        (static_cast<double>(spent_) + 3e4) / (absl::ToDoubleSeconds(now - began_) + 1e-3);
    left = std::min(left, absl::ToDoubleSeconds(*budget_.time_limit - now) * per_second);
  }
  return static_cast<int64_t>(std::clamp(left, 0.0, kPlenty));
}

void Meter::Look() {
  constexpr int64_t kBetweenLooks = 4096;
  next_look_ = spent_ + kBetweenLooks;
  if (budget_.evaluations) {
    next_look_ = std::min(next_look_, *budget_.evaluations);
    used_ = spent_ >= *budget_.evaluations
                ? 1
                : static_cast<double>(spent_) / static_cast<double>(*budget_.evaluations);
  }
  if (budget_.time_limit) {
    const absl::Duration now = budget_.stopwatch();
    began_ = std::min(began_, now);
    used_ = now >= *budget_.time_limit
                ? 1
                : std::max(used_, absl::FDivDuration(now - began_, *budget_.time_limit - began_));
  }
  for (const std::atomic<bool>* stop : {budget_.stop, other_stop_}) {
    exhausted_ = exhausted_ || (stop != nullptr && stop->load(std::memory_order_relaxed));
  }
  exhausted_ = exhausted_ || used_ >= 1;
}

}  // namespace rejig
