#ifndef REJIG_TESTS_E2E_HARNESS_STEPPED_CLOCK_H_
#define REJIG_TESTS_E2E_HARNESS_STEPPED_CLOCK_H_

#include <filesystem>
#include <string>

#include "absl/time/time.h"
#include "tests/e2e/harness/process.h"
#include "tests/e2e/harness/temp_folder.h"

namespace rejig::e2e {

// A time of day for one process, set through libfaketime. Its steady clock is left alone.
class SteppedClock {
 public:
  // The kernel times Abseil's waits by the true clock, so under one that is behind, gRPC's timers
  // would spin. Under one that is ahead such waits oversleep, as they do after a real step back.
  static constexpr absl::Duration kLead = absl::Hours(2);

  SteppedClock() { Set(absl::ZeroDuration()); }

  // Relative to where it began, and no further back than kLead.
  void Set(absl::Duration offset) const {
    const std::string seconds = std::to_string(absl::ToInt64Seconds(kLead + offset));
    std::filesystem::rename(folder_.Write("next", "+" + seconds + "\n"), folder_.Path("offset"));
  }

  ProcessOptions options() const {
    // The loader puts the machine's library folder in place of $LIB. A sanitizer's
    // allocator must not read the clock, since libfaketime allocates in order to answer.
    return {.environment = {
                "LD_PRELOAD=/usr/$LIB/faketime/libfaketimeMT.so.1",
                "FAKETIME_TIMESTAMP_FILE=" + folder_.Path("offset"), "FAKETIME_NO_CACHE=1",
                "FAKETIME_DONT_FAKE_MONOTONIC=1", "NO_FAKE_STAT=1",
                "ASAN_OPTIONS=verify_asan_link_order=0:allocator_release_to_os_interval_ms=-1",
                "TSAN_OPTIONS=allocator_release_to_os_interval_ms=-1"}};
  }

 private:
  TempFolder folder_;
};

}  // namespace rejig::e2e

#endif  // REJIG_TESTS_E2E_HARNESS_STEPPED_CLOCK_H_
