#ifndef REJIG_ENGINE_PACKING_LANES_H_
#define REJIG_ENGINE_PACKING_LANES_H_

#include <cstdint>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

// The decoder's two operations on a timeline, written once for each instruction set. Both may touch
// the 64 bytes from `free` on.

namespace rejig::packing {

struct PlainLanes {
  // A bit for each of 64 periods in which at least `amount` is free.
  static uint64_t Fits(const uint8_t* free, uint8_t amount) {
    uint64_t fits = 0;
    for (int i = 0; i < 64; ++i) fits |= static_cast<uint64_t>(free[i] >= amount) << i;
    return fits;
  }
  // Subtracts `amount` from each of the first `length` periods. `length` is at most 32.
  static void Take(uint8_t* free, int length, uint8_t amount) {
    for (int i = 0; i < length; ++i) free[i] -= amount;
  }
};

#if defined(__x86_64__)

struct Avx2Lanes {
  [[gnu::target("avx2")]] static uint64_t Fits(const uint8_t* free, uint8_t amount) {
    const __m256i wanted = _mm256_set1_epi8(static_cast<char>(amount));
    uint64_t fits = 0;
    for (int half = 0; half < 2; ++half) {
      const __m256i there = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(free) + half);
      const uint32_t bits =
          _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_max_epu8(there, wanted), there));
      fits |= uint64_t{bits} << (32 * half);
    }
    return fits;
  }
  [[gnu::target("avx2")]] static void Take(uint8_t* free, int length, uint8_t amount) {
    const __m256i periods =
        _mm256_setr_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20,
                         21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31);
    const __m256i taken =
        _mm256_and_si256(_mm256_cmpgt_epi8(_mm256_set1_epi8(static_cast<char>(length)), periods),
                         _mm256_set1_epi8(static_cast<char>(amount)));
    auto* row = reinterpret_cast<__m256i*>(free);
    _mm256_storeu_si256(row, _mm256_sub_epi8(_mm256_loadu_si256(row), taken));
  }
};

struct Avx512Lanes : Avx2Lanes {
  [[gnu::target("avx512bw")]] static uint64_t Fits(const uint8_t* free, uint8_t amount) {
    return _mm512_cmpge_epu8_mask(_mm512_loadu_si512(free),
                                  _mm512_set1_epi8(static_cast<char>(amount)));
  }
};

#endif

}  // namespace rejig::packing

#endif  // REJIG_ENGINE_PACKING_LANES_H_
