#ifndef REJIG_SERVER_API_HANDLERS_PAIRING_H_
#define REJIG_SERVER_API_HANDLERS_PAIRING_H_

#include <map>
#include <string>

#include "absl/base/thread_annotations.h"
#include "absl/status/statusor.h"
#include "absl/synchronization/mutex.h"
#include "absl/time/time.h"
#include "rejig/v1/token.pb.h"

namespace rejig::api {

// The pairing codes that are waiting for a tablet. Times are by a steady clock. Thread-safe.
class PairingCodes {
 public:
  static constexpr absl::Duration kLife = absl::Minutes(10);

  absl::StatusOr<std::string> Issue(const v1::Token& wanted, absl::Time now);
  // Uses the code up, and returns the token that it stands for.
  absl::StatusOr<v1::Token> Redeem(const std::string& typed, absl::Time now);

  void Clear();

 private:
  struct Offer {
    v1::Token token;
    absl::Time expiry;
  };

  absl::Mutex mutex_;
  std::map<std::string, Offer> offers_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace rejig::api

#endif  // REJIG_SERVER_API_HANDLERS_PAIRING_H_
