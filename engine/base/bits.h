#ifndef REJIG_ENGINE_BASE_BITS_H_
#define REJIG_ENGINE_BASE_BITS_H_

#include <bit>
#include <cstdint>

// Sets of parts as bare words, so that a search can keep many of them in one allocation.

namespace rejig {

using Word = uint64_t;

constexpr int WordsFor(int bits) { return (bits + 63) / 64; }

inline bool HasBit(const Word* set, int bit) { return ((set[bit >> 6] >> (bit & 63)) & 1) != 0; }
inline void SetBit(Word* set, int bit) { set[bit >> 6] |= Word{1} << (bit & 63); }
inline void ClearBit(Word* set, int bit) { set[bit >> 6] &= ~(Word{1} << (bit & 63)); }

template <typename Visit>
void ForEachBit(const Word* set, int words, Visit visit) {
  for (int w = 0; w < words; ++w) {
    for (Word rest = set[w]; rest != 0; rest &= rest - 1) visit(w * 64 + std::countr_zero(rest));
  }
}

}  // namespace rejig

#endif  // REJIG_ENGINE_BASE_BITS_H_
