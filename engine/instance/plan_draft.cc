#include "engine/instance/plan_draft.h"

#include <algorithm>
#include <cmath>

#include "engine/base/times.h"

namespace rejig {
namespace {

static_assert(kAllTerms ==
                  (kLocalTerms | kTerms<SupportStability, Disruption, ResourceImpact, Waiting>),
              "PlanDraft has to count each term that is not local");

// Drops the binary noise from sums of decimal weights: 8.4, not 8.400000000000002.
double Tidy(double value) {
  if (value == 0) return 0;
  const double scale = std::pow(10, std::min(300.0, 13 - std::ceil(std::log10(std::abs(value)))));
  return scale < 1 ? value : std::round(value * scale) / scale;
}

}  // namespace

PlanDraft::PlanDraft(const Problem& problem, absl::Time plan_time, v1::Plan& plan)
    : problem_(problem), prices_(problem.prices()), plan_(plan), placed_(problem.size()) {
  plan_.set_product_id(problem.product().id());
  *plan_.mutable_plan_time() = StampOf(plan_time);
  plan_.mutable_steps()->Reserve(problem.size());
}

v1::Step& PlanDraft::Append(Step step, bool waits, int old_predecessor) {
  const Vocabulary& names = problem_.vocabulary();
  const bool takes_tool = problem_.facts(step.part).takes_tool();
  if (!takes_tool) step.tool = last_.tool;
  CountLocalTerms(step);
  if (last_.part != kNone)
    Count<SupportStability>(step.part, [&](int other) { return placed_[other]; });
  Count<Disruption>(last_.part, old_predecessor);
  if (waits) Count<ResourceImpact>(plan_.steps_size());
  last_ = step;
  placed_[step.part] = 1;

  v1::Step& out = *plan_.add_steps();
  out.set_part_id(names.parts[step.part]);
  out.set_direction(names.directions[step.direction]);
  if (takes_tool) out.set_tool(names.tools[step.tool]);
  if (names.stations.size() > 0) out.set_station_id(names.stations[step.station]);
  return out;
}

void PlanDraft::CountLocalTerms(Step step) {
  prices_.ForEachTerm([&]<typename Term>(const Term& term) {
    long double& total = totals_[kIndexOfTerm<Term>];
    if constexpr (StepTerm<Term>) total += term.OfStep(step).amount;
    if (last_.part == kNone) return;
    if constexpr (PartsTerm<Term>) total += term.OfParts(last_.part, step.part).amount;
    if constexpr (ChoicesTerm<Term>) total += term.OfChoices(last_, step).amount;
  });
}

void PlanDraft::Finish(int workable_steps, Millis waited) && {
  Count<Waiting>(Millis{0}, waited);
  v1::Score& score = *plan_.mutable_score();
  double cost = 0;
  prices_.ForEachTerm([&]<typename Term>(const Term& term) {
    const double total = Tidy(static_cast<double>(totals_[kIndexOfTerm<Term>]));
    term.Write(total, score);
    cost += term.weight() * total;
  });
  score.set_cost(Tidy(cost));
  score.set_workable_steps(workable_steps);
}

}  // namespace rejig
