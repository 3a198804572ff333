#ifndef REJIG_ENGINE_PRICING_PRICES_H_
#define REJIG_ENGINE_PRICING_PRICES_H_

#include <tuple>
#include <vector>

#include "engine/pricing/connections.h"
#include "engine/pricing/term_set.h"
#include "engine/pricing/terms.h"
#include "engine/product/sequence.h"
#include "engine/product/vocabulary.h"
#include "rejig/v1/product.pb.h"

namespace rejig {

// The product's weights, with every default filled in.
v1::Objective ObjectiveOf(const v1::Product& product);

// A valid product's terms, with their costs as integers on the finest scale that cannot overflow.
class Prices {
 public:
  Prices(const v1::Product& product, const Vocabulary& vocabulary);
  Prices(const Prices&) = delete;
  Prices& operator=(const Prices&) = delete;

  double Unscaled(Cost cost) const { return scale_.Unscaled(cost); }
  const Connections& connections() const { return connections_; }

  template <typename Term>
  const Term& term() const {
    return std::get<Term>(terms_);
  }
  template <typename Visit>
  void ForEachTerm(Visit visit) const {
    std::apply([&](const auto&... terms) { (visit(terms), ...); }, terms_);
  }
  // Whether every term outside `terms` is free for this product.
  bool UsesOnly(TermSet terms) const { return terms.Includes(used_); }

  // OfStep, OfParts and OfChoices each add up the local terms that have a method of that name.

  Cost OfStep(Step step) const {
    Cost cost = 0;
    ForEachTerm([&]<typename Term>(const Term& term) {
      if constexpr (StepTerm<Term>) cost += term.OfStep(step).cost;
    });
    return cost;
  }

  Cost OfParts(int from, int to) const {
    return of_parts_.empty() ? SumOfParts(from, to) : of_parts_[from * parts_ + to];
  }

  template <TermSet kOnly = kAllTerms>
  Cost OfChoices(Step from, Step to) const {
    Cost cost = 0;
    ForEachTerm([&]<typename Term>(const Term& term) {
      if constexpr (ChoicesTerm<Term> && kOnly.Includes(kTerms<Term>))
        cost += term.OfChoices(from, to).cost;
    });
    return cost;
  }

  // All that the local terms charge for `to` directly after `from`. At the start, `from.part` is
  // kNone.
  Cost OfLocalTerms(Step from, Step to) const {
    return OfStep(to) +
           (from.part == kNone ? 0 : OfParts(from.part, to.part) + OfChoices(from, to));
  }

  // The penalty for each step that is not workable. It is more than any plan costs, or 0 if plans
  // rank by cost alone.
  Cost lost_step_penalty() const { return lost_step_penalty_; }
  // A common divisor of all the costs, except those of waiting and disruption.
  Cost grain() const { return grain_; }
  // Whether scaling has lost nothing that could change which plan is best.
  bool exact() const { return exact_; }

 private:
  Prices(const v1::Product& product, const Vocabulary& vocabulary, const v1::Objective& weights);
  void Rescale(bool has_lost_steps);

  Cost SumOfParts(int from, int to) const {
    Cost cost = 0;
    ForEachTerm([&]<typename Term>(const Term& term) {
      if constexpr (PartsTerm<Term>) cost += term.OfParts(from, to).cost;
    });
    return cost;
  }

  int parts_;
  Connections connections_;
  AllTerms terms_;
  TermSet used_;
  Scale scale_;
  Cost lost_step_penalty_ = 0;
  Cost grain_ = 0;
  bool exact_ = true;
  // SumOfParts as a matrix. Empty where that is not worth the memory.
  std::vector<Cost> of_parts_;
};

}  // namespace rejig

#endif  // REJIG_ENGINE_PRICING_PRICES_H_
