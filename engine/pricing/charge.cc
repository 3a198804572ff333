#include "engine/pricing/charge.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace rejig {

Cost Scale::Take(double cost) {
  const Cost scaled = std::llround(cost * factor_);
  if (std::abs(Unscaled(scaled) - cost) > 1e-14 * cost) exact_ = false;
  grain_ = std::gcd(grain_, scaled);
  return scaled;
}

void TabledTerm::Set(int row, int column, double cost) {
  if (row == kNone || column == kNone || cost == 0) return;
  highest_ = std::max(highest_, cost);
  stated_.emplace_back(row * columns_ + column, cost);
}

void TabledTerm::Rescale(Scale& scale) {
  // A matrix is faster, unless it is nearly empty or takes too much memory.
  constexpr int64_t kCellsAlwaysDense = 4096;
  constexpr int64_t kMostCellsPerEntry = 16;
  constexpr int64_t kMostDenseCells = 2048 * 2048;
  const int64_t cells = int64_t{rows_} * columns_;
  if (!stated_.empty() && cells <= kMostDenseCells &&
      cells <= kCellsAlwaysDense + kMostCellsPerEntry * std::ssize(stated_)) {
    dense_.resize(cells);
  }
  for (const auto& [cell, cost] : std::exchange(stated_, {}))
    (dense_.empty() ? sparse_[cell] : dense_[cell]) = {cost, scale.Take(cost)};
}

Charge TabledTerm::FindSparse(int cell) const {
  const auto entry = sparse_.find(cell);
  return entry == sparse_.end() ? Charge() : entry->second;
}

}  // namespace rejig
