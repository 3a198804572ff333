// Debian's Abseil is not built for ThreadSanitizer, which therefore sees none of its locks. These
// stand in for its functions, call the real ones, and tell the sanitizer what they did.

#include <dlfcn.h>
#include <sanitizer/tsan_interface.h>

#include "absl/synchronization/mutex.h"
#include "absl/time/clock.h"

namespace {

// The library's function of the same name as the caller.
template <typename Function>
[[gnu::noinline]] Function* Real() {
  Dl_info caller{};
  dladdr(__builtin_return_address(0), &caller);
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, caller.dli_sname));
}

// For as long as it lives, others may hold the mutex.
struct LetGo {
  explicit LetGo(void* held) : mutex(held) { __tsan_release(mutex); }
  ~LetGo() { __tsan_acquire(mutex); }
  void* mutex;
};

}  // namespace

[[gnu::noinline]] void absl::Mutex::Lock() {
  static auto* const real = Real<void(Mutex*)>();
  real(this);
  __tsan_acquire(this);
}

[[gnu::noinline]] void absl::Mutex::Unlock() {
  static auto* const real = Real<void(Mutex*)>();
  __tsan_release(this);
  real(this);
}

bool absl::Mutex::AwaitWithTimeout(const Condition& condition, Duration timeout) {
  // Abseil may test a condition on another thread, where the sanitizer would not follow it.
  const Time deadline = Now() + timeout;
  while (!condition.Eval() && Now() < deadline) {
    Unlock();
    SleepFor(Milliseconds(1));
    Lock();
  }
  return condition.Eval();
}

void absl::CondVar::Wait(Mutex* mutex) {
  static auto* const real = Real<void(CondVar*, Mutex*)>();
  const LetGo waiting(mutex);
  real(this, mutex);
}

bool absl::CondVar::WaitWithTimeout(Mutex* mutex, Duration timeout) {
  return WaitWithDeadline(mutex, Now() + timeout);
}

[[gnu::noinline]] bool absl::CondVar::WaitWithDeadline(Mutex* mutex, Time deadline) {
  static auto* const real = Real<bool(CondVar*, Mutex*, Time)>();
  const LetGo waiting(mutex);
  return real(this, mutex, deadline);
}
