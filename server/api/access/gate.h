#ifndef REJIG_SERVER_API_ACCESS_GATE_H_
#define REJIG_SERVER_API_ACCESS_GATE_H_

#include <atomic>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>

#include "absl/container/flat_hash_map.h"
#include "absl/synchronization/mutex.h"
#include "server/api/access/quotas.h"
#include "server/api/calls.h"
#include "server/clock/steady.h"
#include "server/replan/plant.h"

namespace rejig::api {

// The one check in front of every door: who calls, whether they may, and whether they are within
// their limits. The plant and the inner calls must outlive it, and it must outlive its streams.
class Gate : public Calls {
 public:
  Gate(Plant& plant, Calls& inner, CallerLimits limits,
       std::function<absl::Time()> steady_clock = SteadyNow);

  absl::Status Screen(const Method& method, const CallContext& context,
                      size_t request_bytes) override;
  absl::Status Call(const Method& method, const CallContext& context, const Message& request,
                    Message& response) override;
  Stream Watch(const Method& method, const CallContext& context, const Message& request,
               Wake wake) override;

  // While there are no tokens, everyone is an admin.
  bool has_tokens() const;

 private:
  class GuardedStream;

  absl::StatusOr<v1::Token> Identify(const CallContext& context) const;
  // The caller, if its role may make the call.
  absl::StatusOr<v1::Token> Authorize(const Method& method, const CallContext& context) const;
  // The context with its caller filled in.
  absl::StatusOr<CallContext> Admit(const Method& method, const CallContext& context,
                                    const Message& request);
  absl::Status Search(const Method& method, const CallContext& admitted, const Message& request,
                      Message& response);
  // Reads the tokens again, and wakes the streams so that each checks its caller's token again.
  void Refresh();

  Plant& plant_;
  Calls& inner_;
  const std::function<absl::Time()> steady_clock_;
  Quotas quotas_;
  std::atomic<int> searches_ = 0;
  // Rises each time that the tokens are read.
  std::atomic<int64_t> tokens_version_ = 0;
  // Separate from the plant's lock, so that a stranger is turned away without taking that lock.
  mutable absl::Mutex mutex_;
  absl::flat_hash_map<std::string, v1::Token> tokens_by_hash_ ABSL_GUARDED_BY(mutex_);
  std::map<const GuardedStream*, Wake> streams_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace rejig::api

#endif  // REJIG_SERVER_API_ACCESS_GATE_H_
