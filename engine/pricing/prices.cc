#include "engine/pricing/prices.h"

#include <algorithm>
#include <cmath>
#include <type_traits>

namespace rejig {

v1::Objective ObjectiveOf(const v1::Product& product) {
  v1::Objective weights = product.objective();
  if (!product.has_objective()) {
    weights.set_resource_impact(0.6);
    weights.set_adjacent_stability(0.2);
    weights.set_direction_change(0.2);
    weights.set_tool_change(0.2);
  }
  if (!weights.has_disruption()) weights.set_disruption(0.1);
  if (!weights.has_waiting()) weights.set_waiting(1);
  if (!weights.has_lateness()) weights.set_lateness(10);
  return weights;
}

Prices::Prices(const v1::Product& product, const Vocabulary& vocabulary)
    : Prices(product, vocabulary, ObjectiveOf(product)) {}

Prices::Prices(const v1::Product& product, const Vocabulary& vocabulary,
               const v1::Objective& weights)
    : parts_(product.parts_size()),
      connections_(product, vocabulary),
      terms_(TermList<AllTerms>::Build({product, vocabulary, connections_, weights})) {
  Rescale(!weights.weighted_only());
  bool looks_up_pairs = false;
  ForEachTerm([&]<typename Term>(const Term& term) {
    if (term.IsFree()) return;
    used_ = used_ | kTerms<Term>;
    if (PartsTerm<Term> && std::is_base_of_v<TabledTerm, Term>) looks_up_pairs = true;
  });
  // A larger matrix would take over 32 MB. With no table of pairs to look up, SumOfParts is as
  // quick as a matrix.
  constexpr int kMostPartsInMatrix = 2048;
  if (!looks_up_pairs || parts_ > kMostPartsInMatrix) return;
  of_parts_.reserve(static_cast<size_t>(parts_) * parts_);
  for (int from = 0; from < parts_; ++from) {
    for (int to = 0; to < parts_; ++to) of_parts_.push_back(SumOfParts(from, to));
  }
}

void Prices::Rescale(bool has_lost_steps) {
  // Even if every step pays the lost-step penalty, the sum must leave bits to spare.
  const Cost ceiling = (Cost{1} << 60) / (parts_ + 1);
  double highest = 1e-9;
  ForEachTerm([&](const auto& term) { highest += term.Highest(parts_); });
  // Scaling by a power of ten turns decimal weights into whole numbers. Past 10^12, doubles are too
  // coarse for that.
  const double room = static_cast<double>(ceiling) / 2 / highest;
  scale_ = Scale(std::pow(10, std::min(12.0, std::floor(std::log10(room)))));
  lost_step_penalty_ = has_lost_steps ? ceiling : 0;

  // Disruption is left out of the grain, as a first plan has none.
  const auto rescale = [&]<typename Term>(Term& term) {
    if (!std::is_same_v<Term, Disruption>) term.Rescale(scale_);
  };
  std::apply([&](auto&... terms) { (rescale(terms), ...); }, terms_);
  grain_ = scale_.grain();
  std::get<Disruption>(terms_).Rescale(scale_);

  // The search adds 1 for each wait, to break ties in favour of resources that are up. Those
  // additions must stay below the grain, unless the scale is so fine that all errors vanish.
  const bool errors_vanish = parts_ * (parts_ + 16.0) / scale_.factor() < 1e-6;
  exact_ = errors_vanish || (scale_.exact() && (scale_.grain() == 0 || scale_.grain() > parts_));
}

}  // namespace rejig
