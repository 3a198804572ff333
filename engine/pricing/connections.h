#ifndef REJIG_ENGINE_PRICING_CONNECTIONS_H_
#define REJIG_ENGINE_PRICING_CONNECTIONS_H_

#include <cstdint>
#include <vector>

#include "engine/product/vocabulary.h"
#include "rejig/v1/product.pb.h"

namespace rejig {

// Which parts of a valid product touch or hold each other.
class Connections {
 public:
  // The strength of two parts that hold each other. Parts that only touch have 1, and others 0.
  static constexpr int kFullStrength = 2;

  Connections(const v1::Product& product, const Vocabulary& vocabulary);

  int Strength(int a, int b) const { return strengths_[a * parts_ + b]; }
  // The parts that are connected to `part`, strongest connection first.
  const std::vector<int>& Of(int part) const { return connected_[part]; }

 private:
  int parts_;
  std::vector<uint8_t> strengths_;
  std::vector<std::vector<int>> connected_;
};

}  // namespace rejig

#endif  // REJIG_ENGINE_PRICING_CONNECTIONS_H_
