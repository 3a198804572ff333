#ifndef REJIG_SERVER_CLOCK_STEADY_H_
#define REJIG_SERVER_CLOCK_STEADY_H_

#include <condition_variable>

#include "absl/base/thread_annotations.h"
#include "absl/synchronization/mutex.h"
#include "absl/time/time.h"

// The time of day can be stepped either way at any moment, so every interval is measured here.

namespace rejig {

// A clock that nobody can set. Its readings mean something only beside each other, so they must
// never be stored, shown or compared with a time of day.
absl::Time SteadyNow();

// A condition variable that times out by the steady clock. Abseil's own goes by the time of day.
class SteadyCondVar {
 public:
  void Signal() { waiters_.notify_one(); }
  void SignalAll() { waiters_.notify_all(); }

  // It may return early, so the caller looks at its condition again.
  void WaitFor(absl::Mutex& mutex, absl::Duration time) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex);

 private:
  std::condition_variable_any waiters_;
};

// Lets one thread sleep until another has work for it, or ends it. Thread-safe.
class Bell {
 public:
  void Ring();
  // Ends the current sleep, and makes every later one return at once.
  void Stop();
  // Sleeps for that time, or until Ring, which may have come since the last sleep. False after
  // Stop.
  bool Sleep(absl::Duration time);

 private:
  absl::Mutex mutex_;
  SteadyCondVar changed_;
  bool rung_ ABSL_GUARDED_BY(mutex_) = false;
  bool stopped_ ABSL_GUARDED_BY(mutex_) = false;
};

}  // namespace rejig

#endif  // REJIG_SERVER_CLOCK_STEADY_H_
