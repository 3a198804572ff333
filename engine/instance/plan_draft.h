#ifndef REJIG_ENGINE_INSTANCE_PLAN_DRAFT_H_
#define REJIG_ENGINE_INSTANCE_PLAN_DRAFT_H_

#include <array>
#include <tuple>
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
  template <typename Term, typename... Arguments>
  void Count(Arguments... arguments) {
    totals_[kIndexOfTerm<Term>] += prices_.term<Term>().Of(arguments...).amount;
  }
  void CountLocalTerms(Step step);

  const Problem& problem_;
  const Prices& prices_;
  v1::Plan& plan_;
  std::vector<char> placed_;
  Step last_;
  // Each term's amounts. The extra digits keep a sum of thousands of decimal costs round.
  std::array<long double, std::tuple_size_v<AllTerms>> totals_{};
};

}  // namespace rejig

#endif  // REJIG_ENGINE_INSTANCE_PLAN_DRAFT_H_
