#ifndef REJIG_ENGINE_BASE_METER_H_
#define REJIG_ENGINE_BASE_METER_H_

#include <cstdint>

#include "engine/base/budget.h"

namespace rejig {

// Counts one thread's work against a Budget. It reads the stopwatch only every few thousand
// evaluations, so inner loops can afford to ask.
class Meter {
 public:
  explicit Meter(Budget budget);

  // Counts the evaluations. False once the budget has run out.
  bool Spend(int64_t evaluations) {
    spent_ += evaluations;
    if (spent_ >= next_look_) Look();
    return !exhausted_;
  }

  // Makes the budget also count as run out once the flag is set. The flag must outlive the meter.
  void StopAlsoOn(const std::atomic<bool>& flag) { other_stop_ = &flag; }

  bool exhausted() const { return exhausted_; }
  int64_t spent() const { return spent_; }
  // The share of the budget used so far, from 0 to 1. Stays 0 if only `stop` can end it.
  double used() const { return used_; }
  // How many more evaluations should fit, at the pace so far.
  int64_t ExpectedLeft() const;

 private:
  void Look();

  Budget budget_;
  const std::atomic<bool>* other_stop_ = nullptr;
  absl::Duration began_ = absl::InfiniteDuration();
  int64_t spent_ = 0;
  int64_t next_look_ = 0;
  double used_ = 0;
  bool exhausted_ = false;
};

}  // namespace rejig

#endif  // REJIG_ENGINE_BASE_METER_H_
