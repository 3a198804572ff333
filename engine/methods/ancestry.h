#ifndef REJIG_ENGINE_METHODS_ANCESTRY_H_
#define REJIG_ENGINE_METHODS_ANCESTRY_H_

#include <bit>
#include <vector>

#include "engine/base/bits.h"
#include "engine/product/rules.h"

namespace rejig::methods {

// The papers' precedence matrix, closed under transitivity.
class Ancestry {
 public:
  explicit Ancestry(const Rules& rules)
      : words_(WordsFor(static_cast<int>(rules.parts.size()))), bits_(rules.parts.size() * words_) {
    for (const int part : SortedByPrecedence(rules)) {
      Word* own = &bits_[part * words_];
      for (const int earlier : rules.parts[part].after) {
        for (int w = 0; w < words_; ++w) own[w] |= bits_[earlier * words_ + w];
        SetBit(own, earlier);
      }
    }
  }

  bool Precedes(int earlier, int later) const { return HasBit(&bits_[later * words_], earlier); }

  // How many parts have to come before `part`.
  int Count(int part) const {
    int count = 0;
    for (int w = 0; w < words_; ++w) count += std::popcount(bits_[part * words_ + w]);
    return count;
  }

 private:
  int words_;
  std::vector<Word> bits_;
};

}  // namespace rejig::methods

#endif  // REJIG_ENGINE_METHODS_ANCESTRY_H_
