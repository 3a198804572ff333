#ifndef REJIG_SERVER_SITE_SITE_H_
#define REJIG_SERVER_SITE_SITE_H_

#include <chrono>
#include <functional>
#include <memory>
#include <string>

#include "absl/synchronization/mutex.h"
#include "server/api/access/quotas.h"
#include "server/api/calls.h"
#include "server/replan/plant.h"
#include "server/site/metrics.h"

namespace rejig {

struct SiteOptions {
  PlantOptions plant;
  api::CallerLimits limits;
  int most_live_orders = 5000;
  // Whether calls are served while there are no tokens.
  bool may_be_open = true;
  // How long calls are served after the store was last known to be held.
  std::chrono::milliseconds lease = std::chrono::hours(1'000'000);
};

// What every door talks to. While this daemon leads, calls go through the gate to a plant; while it
// stands by, they are UNAVAILABLE. Thread-safe, but only one thread may change who leads.
class Site : public api::Calls {
 public:
  explicit Site(SiteOptions options);

  absl::Status Lead(std::unique_ptr<Store> store);
  // Extends the lease, if the store is still held.
  absl::Status Renew();
  // Ends the streams, and refuses calls with that message.
  void StandBy(const std::string& why);

  absl::Status Call(const Method& method, const api::CallContext& context, const Message& request,
                    Message& response) override;
  Stream Watch(const Method& method, const api::CallContext& context, const Message& request,
               api::Wake wake) override;

  // OK while it leads and its store can be written.
  absl::Status readiness() const;
  // Called at once, and then on each change, with a lock held. Null stops it.
  void OnReadiness(std::function<void(bool)> listener);
  // For anyone who may view the floor. A standby knows neither the floor nor the tokens.
  absl::StatusOr<std::string> Scrape(const api::CallContext& context);

 private:
  struct Term;
  class TermStream;

  absl::StatusOr<std::shared_ptr<Term>> CurrentTerm() const;
  void SetReadiness(const absl::Status& readiness);

  SiteOptions options_;
  Metrics metrics_;
  mutable absl::Mutex mutex_;
  absl::Status readiness_ ABSL_GUARDED_BY(mutex_);
  std::function<void(bool)> listener_ ABSL_GUARDED_BY(mutex_);
  std::chrono::steady_clock::time_point lease_end_ ABSL_GUARDED_BY(mutex_);
  std::shared_ptr<Term> term_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace rejig

#endif  // REJIG_SERVER_SITE_SITE_H_
