#ifndef REJIG_ENGINE_SEARCH_FRONTIER_H_
#define REJIG_ENGINE_SEARCH_FRONTIER_H_

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <vector>

#include "engine/product/sequence.h"

namespace rejig {

// One way to extend a state of the beam by a step.
struct Extension {
  // Extensions are ranked by this: the cost so far plus a guess at the rest.
  Cost estimate;
  Cost cost;
  // Extensions with the same key can be continued in the same ways, at the same cost.
  uint64_t key;
  Step step;
  int parent;
};

// Collects the best extensions of one layer, at most one for each key.
class Frontier {
 public:
  static constexpr Cost kNoBar = std::numeric_limits<Cost>::max();

  // Starts a layer.
  void Reset(int width) {
    width_ = width;
    bar_ = kNoBar;
    kept_.clear();
    Rehash(std::min(width, expected_));
  }

  // An estimate at or above this cannot get in. kNoBar until something has had to be dropped.
  Cost bar() const { return bar_; }

  void Offer(const Extension& extension) {
    int& index = SlotOf(extension.key);
    if (index != kNone) {
      if (extension.cost < kept_[index].cost) kept_[index] = extension;
      return;
    }
    index = static_cast<int>(kept_.size());
    kept_.push_back(extension);
    if (std::ssize(kept_) >= 2 * width_) {
      Tighten();
    } else if (2 * kept_.size() > slots_.size()) {
      Rehash(static_cast<int>(kept_.size()));
    }
  }

  // Lowers the bar as far as what has been offered allows.
  void Tighten() {
    if (Trim()) Rehash(width_);
  }

  // Ends the layer. Best first.
  const std::vector<Extension>& Finish() {
    Trim();
    std::ranges::sort(kept_, {}, &Extension::estimate);
    expected_ = static_cast<int>(kept_.size());
    return kept_;
  }

 private:
  bool Trim() {
    if (std::ssize(kept_) <= width_) return false;
    std::ranges::nth_element(kept_, kept_.begin() + width_, {}, &Extension::estimate);
    bar_ = kept_[width_].estimate;
    kept_.resize(width_);
    return true;
  }

  int& SlotOf(uint64_t key) {
    const size_t mask = slots_.size() - 1;
    size_t slot = key & mask;
    while (slots_[slot] != kNone && kept_[slots_[slot]].key != key) slot = (slot + 1) & mask;
    return slots_[slot];
  }

  void Rehash(int count) {
    slots_.assign(std::bit_ceil(4U * count + 4), kNone);
    for (int i = 0; i < std::ssize(kept_); ++i) SlotOf(kept_[i].key) = i;
  }

  int width_ = 1;
  int expected_ = 1;
  Cost bar_ = kNoBar;
  std::vector<Extension> kept_;
  std::vector<int> slots_;
};

}  // namespace rejig

#endif  // REJIG_ENGINE_SEARCH_FRONTIER_H_
