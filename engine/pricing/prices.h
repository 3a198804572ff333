#ifndef REJIG_ENGINE_PRICING_PRICES_H_
#define REJIG_ENGINE_PRICING_PRICES_H_

#include <cstdint>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/product/sequence.h"
#include "engine/product/vocabulary.h"
#include "rejig/v1/product.pb.h"

namespace rejig {

// The product's weights, with every default filled in.
v1::Objective ObjectiveOf(const v1::Product& product);

// Stands for the predecessor of a part that the previous plan did not have left.
inline constexpr int kNotPlanned = -2;

// Whether a step that now follows `predecessor` has been moved.
inline bool IsDisruption(int predecessor, int old_predecessor) {
  return old_predecessor != predecessor && old_predecessor != kNotPlanned;
}

// Waiting past this is not told apart, which bounds every sum.
inline constexpr Millis kPricedTime = Millis{400} * 24 * 3600 * 1000;

// A valid product's weights and costs as integers, on the finest scale that cannot overflow.
class Prices {
 public:
  Prices(const v1::Product& product, const Vocabulary& vocabulary);

  Cost Scaled(double cost) const;
  double Unscaled(Cost cost) const { return static_cast<double>(cost) / scale_; }

  // 0, 1 or 2.
  int Strength(int a, int b) const { return strengths_[a * parts_ + b]; }

  // What it costs that `to` directly follows `from`, whatever their choices: the changeover and the
  // adjacent stability lacking.
  Cost Pair(int from, int to) const {
    const int index = from * parts_ + to;
    if (!dense_pairs_.empty()) return dense_pairs_[index];
    const Cost lacking = (2 - strengths_[index]) * adjacent_stability;
    return sparse_changeovers_.empty() ? lacking : lacking + SparseChangeover(index);
  }

  // What it costs that the choices of two neighbours differ.
  Cost Switch(Step from, Step to) const {
    const bool turns = from.direction != to.direction;
    const bool retools = from.tool != to.tool && from.tool != kNone && to.tool != kNone;
    const Cost cost = (turns ? direction_change + setup_change : 0) + (retools ? tool_change : 0);
    if (from.station == to.station) return cost;
    return cost + (turns ? 0 : setup_change) + Transport(from.station, to.station);
  }

  Cost Transport(int from, int to) const { return transports_[from * stations_ + to]; }
  Cost Station(Step step) const { return station_costs_[step.part * stations_ + step.station]; }

  Cost resource_impact = 0;
  Cost adjacent_stability = 0;
  Cost support_stability = 0;
  // Where steps follow one another, these two include the waiting weight for the change's time.
  Cost direction_change = 0;
  Cost tool_change = 0;
  Cost setup_change = 0;
  Cost disruption = 0;
  double waiting_per_milli = 0;
  // For each step that is not workable: more than any plan costs, or 0 if cost alone ranks.
  Cost lost_step = 0;
  // Divides every cost but those of waiting and disruption.
  Cost grain = 0;
  // Scaling has lost nothing that could change which plan is best.
  bool exact = true;
  // Some cost lost enough in scaling to show in a score.
  bool rounded = false;

 private:
  Cost Take(double cost);
  void TakePairs(const v1::Product& product, const Vocabulary& vocabulary);
  void TakeStations(const v1::Product& product, const Vocabulary& vocabulary);
  Cost SparseChangeover(int index) const;

  int parts_;
  int stations_;
  double scale_ = 1;
  std::vector<uint8_t> strengths_;
  // Changeovers go in one of these two: a matrix is faster, but too large for the largest products.
  std::vector<Cost> dense_pairs_;
  absl::flat_hash_map<int, Cost> sparse_changeovers_;
  std::vector<Cost> transports_;
  std::vector<Cost> station_costs_;
};

}  // namespace rejig

#endif  // REJIG_ENGINE_PRICING_PRICES_H_
