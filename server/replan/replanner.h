#ifndef REJIG_SERVER_REPLAN_REPLANNER_H_
#define REJIG_SERVER_REPLAN_REPLANNER_H_

#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "absl/time/time.h"
#include "server/floor/floor.h"
#include "server/replan/job.h"
#include "server/replan/situation.h"

namespace rejig {

struct SearchLimits {
  // From the oldest change not yet settled to the settled plan. A new order gets four times that.
  absl::Duration time = absl::Milliseconds(250);
  // If set, searches go by this and not by time, and so give the same plans on every run.
  std::optional<int64_t> evaluations;
  // How many run at once.
  int threads = 1;
};

// Decides which order to plan next, and what becomes of each result. It runs nothing itself, has no
// clock and is not thread-safe.
class Replanner {
 public:
  // What is known of the planning of one order that is not closed, or not settled.
  struct Track {
    // The newest that was published.
    std::shared_ptr<const v1::Plan> plan;
    Usage usage;
    // The newest change that the order must be replanned for.
    int64_t due_revision = 0;
    // Of the last repair.
    absl::Status failure;

    // Changes that no repair has taken up yet, and when the oldest came.
    std::vector<v1::Cause> causes;
    absl::Time since;
    bool repairing = false;
    // Waiting or running.
    std::shared_ptr<Job> search;
    // The oldest change that has no settled plan, and when one is due; 0 if there is none.
    int64_t unsettled_revision = 0;
    absl::Time deadline;
    bool interrupted = false;
    std::shared_ptr<const Population> population = std::make_shared<Population>();
    // The usage that lower orders were last told of.
    Usage announced;
    // When the plan goes stale by itself, and why.
    absl::Time alarm = absl::InfiniteFuture();
    v1::CauseKind alarm_kind = v1::CAUSE_KIND_TIME_PASSED;
  };

  Replanner(const Floor& floor, SearchLimits limits) : floor_(floor), limits_(limits) {}

  // Null if the order is closed and settled, or unknown.
  const Track* Find(const std::string& order_id) const;
  // Takes up an order's stored plan.
  void Adopt(v1::Plan plan, absl::Time now);
  void Forget(const std::string& order_id);
  // Asks for a new plan, and calls off the search for the old one.
  void Mark(const std::string& order_id, const v1::Cause& cause, absl::Time now);

  bool HasRepair() const { return !repairs_.empty(); }
  bool HasSearch() const { return !searches_.empty(); }
  // Each needs its Has to be true. The order waiting longest comes first.
  std::shared_ptr<Job> TakeRepair(absl::Time now);
  std::shared_ptr<Job> TakeSearch(absl::Time now);
  // A job for the order on any floor, with no effect on its planning.
  Job Describe(const Floor& floor, const OrderRecord& order, absl::Time now) const;

  // The plan to publish for a job's result, with its revision; null if there is nothing to say.
  // One that is returned must be followed by Published or Retry.
  std::shared_ptr<const v1::Plan> Review(const Job& job, absl::StatusOr<JobResult> result,
                                         absl::Time now);
  void Published(const Job& job, const std::shared_ptr<const v1::Plan>& plan, absl::Time now);
  // The plan could not be stored.
  void Retry(const Job& job, absl::Time now);

  absl::Time NextAlarm() const;
  void RingAlarms(absl::Time now);
  void CancelSearches();

  // Every change up to this floor revision has its settled plans.
  int64_t SettledRevision() const;

 private:
  Track* TrackOf(const Job& job);
  std::vector<Reservation> ReservationsFor(const OrderRecord& order) const;
  void EndRepair(const std::string& order_id, Track& track);
  void Settle(Track& track);
  void SetAlarm(const Job& job, Track& track, absl::Time now) const;
  void TellLowerOrders(const OrderRecord& order, Track& track, absl::Time now);

  const Floor& floor_;
  const SearchLimits limits_;
  std::map<std::string, Track> tracks_;
  // Orders that have causes and are not being repaired.
  std::deque<std::string> repairs_;
  std::deque<std::shared_ptr<Job>> searches_;
};

// Whether a step is running, or could start now.
bool OffersWork(const v1::Plan& plan);

}  // namespace rejig

#endif  // REJIG_SERVER_REPLAN_REPLANNER_H_
