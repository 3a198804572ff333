#ifndef REJIG_SERVER_API_ACCESS_QUOTAS_H_
#define REJIG_SERVER_API_ACCESS_QUOTAS_H_

#include <string>

#include "absl/base/thread_annotations.h"
#include "absl/container/flat_hash_map.h"
#include "absl/status/status.h"
#include "absl/synchronization/mutex.h"
#include "absl/time/time.h"

namespace rejig::api {

// Limits for each caller. A caller is a token or, while there are no tokens, a client's address.
struct CallerLimits {
  int streams = 2000;
  int requests_per_second = 5000;
  // Time spent on imports, solves, what-ifs and bottleneck lists.
  int search_seconds_per_minute = 30;
};

// What each caller has used. Refusals are RESOURCE_EXHAUSTED and name the limit. Times are by
// a steady clock. Thread-safe.
class Quotas {
 public:
  explicit Quotas(CallerLimits limits) : limits_(limits) {}

  absl::Status TakeRequest(const std::string& caller, absl::Time now);
  // A caller without a token gets few tries, since each may be a guess at a pairing code.
  absl::Status TakeGuess(const std::string& caller, absl::Time now);

  absl::Status CheckSearchTime(const std::string& caller, absl::Time now);
  void ChargeSearchTime(const std::string& caller, absl::Duration spent, absl::Time now);

  absl::Status OpenStream(const std::string& caller);
  void CloseStream(const std::string& caller);

 private:
  // Each time is the moment at which the caller's use so far will have been paid off, at the
  // allowed rate.
  struct Account {
    absl::Time requests;
    absl::Time guesses;
    absl::Time searches;
    int streams = 0;
  };

  Account& AccountOf(const std::string& caller, absl::Time now)
      ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);

  const CallerLimits limits_;
  absl::Mutex mutex_;
  absl::flat_hash_map<std::string, Account> accounts_ ABSL_GUARDED_BY(mutex_);
  absl::Time swept_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace rejig::api

#endif  // REJIG_SERVER_API_ACCESS_QUOTAS_H_
