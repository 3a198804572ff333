#ifndef REJIG_CLIENTS_CLI_FRAMEWORK_STOPWATCH_H_
#define REJIG_CLIENTS_CLI_FRAMEWORK_STOPWATCH_H_

#include <chrono>

#include "absl/time/time.h"

namespace rejig::cli {

// Gives the time since it was made, whatever happens to the wall clock. Fits Budget::stopwatch.
class Stopwatch {
 public:
  absl::Duration operator()() const {
    return absl::FromChrono(std::chrono::steady_clock::now() - start_);
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace rejig::cli

#endif  // REJIG_CLIENTS_CLI_FRAMEWORK_STOPWATCH_H_
