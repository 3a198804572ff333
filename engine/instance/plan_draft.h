#ifndef REJIG_ENGINE_INSTANCE_PLAN_DRAFT_H_
#define REJIG_ENGINE_INSTANCE_PLAN_DRAFT_H_

#include <vector>

#include "absl/time/time.h"
#include "engine/model/problem.h"
#include "engine/product/sequence.h"
#include "rejig/v1/plan.pb.h"

namespace rejig {

// A Plan in the making, which names its steps and counts its score. Their states and times are the
// caller's to fill in.
class PlanDraft {
 public:
  // Writes into an empty plan. That and the problem must outlive it.
  PlanDraft(const Problem& problem, absl::Time plan_time, v1::Plan& plan);

  // A step that `waits` lowers the resource impact factor.
  v1::Step& Append(Step step, bool waits, int old_predecessor);
  // Once every part has been appended.
  void Finish(int workable_steps, Millis waited) &&;

 private:
  void Count(Step step);
  void RecountOwnCosts(v1::Score& score) const;

  const Problem& problem_;
  const Prices& prices_;
  v1::Plan& plan_;
  std::vector<char> placed_;
  Step last_;

  int impact_ = 0;
  int adjacent_ = 0;
  int support_ = 0;
  int turns_ = 0;
  int retools_ = 0;
  int setups_ = 0;
  int disruption_ = 0;
  Cost station_cost_ = 0;
  Cost transport_cost_ = 0;
  Cost changeover_cost_ = 0;
};

}  // namespace rejig

#endif  // REJIG_ENGINE_INSTANCE_PLAN_DRAFT_H_
