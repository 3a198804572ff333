#ifndef REJIG_ENGINE_BASE_RANDOM_H_
#define REJIG_ENGINE_BASE_RANDOM_H_

#include <cstdint>
#include <utility>
#include <vector>

namespace rejig {

// The SplitMix64 scrambler. Also gives each part a fixed key for hashing sets.
constexpr uint64_t Scramble(uint64_t x) {
  x += 0x9e3779b97f4a7c15;
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

// Gives the same numbers for a seed on every machine, which neither the standard library's
// distributions nor Abseil's promise.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(Scramble(seed)) {}

  uint64_t Next() { return Scramble(state_ += 0x9e3779b97f4a7c15); }
  // In [0, bound).
  int Below(int bound) { return static_cast<int>(((Next() >> 32) * bound) >> 32); }
  // In [0, 1).
  double Unit() { return static_cast<double>(Next() >> 11) * 0x1p-53; }
  bool Chance(double probability) { return Unit() < probability; }

  template <typename T>
  const T& Pick(const std::vector<T>& items) {
    return items[Below(static_cast<int>(items.size()))];
  }

  template <typename T>
  void Shuffle(std::vector<T>& items) {
    for (int i = static_cast<int>(items.size()); i > 1; --i) {
      std::swap(items[i - 1], items[Below(i)]);
    }
  }

 private:
  uint64_t state_;
};

}  // namespace rejig

#endif  // REJIG_ENGINE_BASE_RANDOM_H_
