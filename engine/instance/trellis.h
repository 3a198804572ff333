#ifndef REJIG_ENGINE_INSTANCE_TRELLIS_H_
#define REJIG_ENGINE_INSTANCE_TRELLIS_H_

#include <algorithm>
#include <span>
#include <vector>

#include "engine/product/sequence.h"

namespace rejig {

// Finds the cheapest choices along a fixed permutation of parts, one part at a time.
class Trellis {
 public:
  struct Label {
    Cursor cursor;
    Cost cost = 0;
    // The index of the label that this one extends, or kNone for a start.
    int parent = kNone;
    Step step;
  };

  void AddStart(const Cursor& cursor, Cost cost) { labels_.push_back({cursor, cost}); }

  // `advance(cursor, option)` moves the cursor over the option and returns what that costs.
  template <typename Advance>
  void Extend(std::span<const Step> options, Advance advance) {
    // Caps the pairs of a label and an option, or parts with many choices would take quadratic
    // time.
    constexpr size_t kMostPairs = 8192;
    KeepCheapest(std::max<size_t>(2, kMostPairs / options.size()));
    const size_t end = labels_.size();
    for (const Step option : options) {
      const auto first = std::ssize(labels_);
      for (size_t parent = layer_; parent < end; ++parent) {
        Label label{labels_[parent].cursor, labels_[parent].cost, static_cast<int>(parent), option};
        label.cost += advance(label.cursor, option);
        const auto twin =
            std::ranges::find(labels_.begin() + first, labels_.end(), label.cursor, &Label::cursor);
        if (twin == labels_.end()) {
          labels_.push_back(label);
        } else if (label.cost < twin->cost) {
          *twin = label;
        }
      }
    }
    layer_ = end;
    if (labels_.size() - layer_ > kMostLabels) KeepCheapest(kMostLabels);
  }

  // The ways in which the permutation so far can end.
  std::span<const Label> ends() const { return std::span(labels_).subspan(layer_); }
  // Whether no label has been dropped, so that the cheapest end is the best there is.
  bool exhaustive() const { return exhaustive_; }

  Sequence StepsTo(const Label& end) const {
    Sequence steps;
    for (const Label* at = &end; at->parent != kNone; at = &labels_[at->parent]) {
      steps.push_back(at->step);
    }
    std::ranges::reverse(steps);
    return steps;
  }

 private:
  static constexpr size_t kMostLabels = 96;

  void KeepCheapest(size_t count) {
    if (labels_.size() - layer_ <= count) return;
    std::ranges::stable_sort(std::span(labels_).subspan(layer_), {}, &Label::cost);
    labels_.resize(layer_ + count);
    exhaustive_ = false;
  }

  std::vector<Label> labels_;
  size_t layer_ = 0;
  bool exhaustive_ = true;
};

}  // namespace rejig

#endif  // REJIG_ENGINE_INSTANCE_TRELLIS_H_
