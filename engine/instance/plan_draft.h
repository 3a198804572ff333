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

// Builds a Plan step by step, writing out each step's ids and adding up the score. The caller fills
// in the steps' states and times.
class PlanDraft {
 public:
  // `plan` must be empty. The plan and the problem must outlive the draft.
  PlanDraft(const Problem& problem, absl::Time plan_time, v1::Plan& plan);

  // A step that `waits` lowers the resource impact factor.
  v1::Step& Append(Step step, bool waits, int old_predecessor);
  // Writes the score. Call it once every part has been appended.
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
  // Each term's total amount. A long double keeps rounding errors out of a sum of thousands of
  // decimal costs.
  std::array<long double, std::tuple_size_v<AllTerms>> totals_{};
};

}  // namespace rejig

#endif  // REJIG_ENGINE_INSTANCE_PLAN_DRAFT_H_
