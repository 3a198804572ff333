#ifndef REJIG_SERVER_SITE_METRICS_H_
#define REJIG_SERVER_SITE_METRICS_H_

#include <string>

#include "absl/status/status.h"
#include "absl/time/time.h"
#include "prometheus/counter.h"
#include "prometheus/gauge.h"
#include "prometheus/histogram.h"
#include "prometheus/registry.h"
#include "server/replan/plant.h"

namespace rejig {

// What Prometheus scrapes. No label holds users' text, so the number of series is fixed.
// Thread-safe.
class Metrics {
 public:
  Metrics();

  void CountCall(const std::string& method, const absl::Status& status, absl::Duration took);
  void CountRepair(absl::Duration took) { repair_seconds_.Observe(absl::ToDoubleSeconds(took)); }
  void CountStreams(int change) { streams_.Increment(change); }

  // The text format. Only a leader has a floor to tell of.
  std::string Render(Plant* plant, bool ready) const;

 private:
  prometheus::Registry registry_;
  prometheus::Family<prometheus::Counter>& calls_;
  prometheus::Family<prometheus::Histogram>& call_seconds_;
  prometheus::Histogram& repair_seconds_;
  prometheus::Gauge& streams_;
};

}  // namespace rejig

#endif  // REJIG_SERVER_SITE_METRICS_H_
