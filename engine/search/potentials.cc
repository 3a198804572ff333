#include "engine/search/potentials.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace rejig {
namespace {

// A pass over a row is far quicker than pricing as many moves.
int64_t RowEffort(const ArcFloors& floors) { return 1 + floors.nodes() / 8; }

// Solves the assignment problem by shortest augmenting paths. The potentials are valid after each
// path, so the caller may stop at any time.
class Assigner {
 public:
  Assigner(ArcFloors& floors, Potentials& potentials, Meter& meter)
      : floors_(floors),
        meter_(meter),
        leave_(potentials.leave),
        enter_(potentials.enter),
        row_of_(floors.nodes(), kNone),
        column_of_(floors.nodes(), kNone),
        distance_(floors.nodes()),
        reached_from_(floors.nodes()) {}

  void Assign(int root) {
    open_.resize(floors_.nodes());
    std::iota(open_.begin(), open_.end(), 0);
    std::ranges::fill(distance_, kNoArc);
    closed_.clear();
    Cost nearest = 0;
    int column = kNone;
    for (int row = root; row != kNone; row = row_of_[column]) {
      column = CloseNearest(row, nearest);
      if (column == kNone) return;
      nearest = distance_[column];
    }
    leave_[root] += nearest;
    for (const int closed : closed_) {
      enter_[closed] -= nearest - distance_[closed];
      if (closed != column) leave_[row_of_[closed]] += nearest - distance_[closed];
    }
    while (column != kNone) {
      const int row = reached_from_[column];
      row_of_[column] = row;
      column = std::exchange(column_of_[row], column);
    }
  }

 private:
  int CloseNearest(int row, Cost so_far) {
    if (!meter_.Spend(RowEffort(floors_))) return kNone;
    const std::span<const Cost> costs = floors_.Row(row);
    const Cost offset = so_far - leave_[row];
    Cost least = kNoArc / 2;
    int best = kNone;
    for (int i = 0; i < std::ssize(open_); ++i) {
      const int column = open_[i];
      const Cost distance = offset + costs[column] - enter_[column];
      if (distance < distance_[column]) {
        distance_[column] = distance;
        reached_from_[column] = row;
      }
      // Among equals a free column ends the path at once.
      if (distance_[column] < least || (distance_[column] == least && row_of_[column] == kNone)) {
        least = distance_[column];
        best = i;
      }
    }
    if (best == kNone) return kNone;
    closed_.push_back(std::exchange(open_[best], open_.back()));
    open_.pop_back();
    return closed_.back();
  }

  ArcFloors& floors_;
  Meter& meter_;
  std::vector<Cost>& leave_;
  std::vector<Cost>& enter_;
  std::vector<int> row_of_;
  std::vector<int> column_of_;
  std::vector<Cost> distance_;
  std::vector<int> reached_from_;
  std::vector<int> open_;
  std::vector<int> closed_;
};

// The arcs whose weight is not negligible, row by row.
struct Kernel {
  std::vector<int> row_end;
  std::vector<int> columns;
  std::vector<float> weights;
};

Kernel WeighArcs(ArcFloors& floors, const Potentials& potentials, double temperature,
                 Meter& meter) {
  const auto negligible = static_cast<Cost>(12 * temperature);
  Kernel kernel;
  for (int from = 0; from < floors.nodes() && meter.Spend(2 * RowEffort(floors)); ++from) {
    const std::span<const Cost> costs = floors.Row(from);
    for (int to = 0; to < floors.nodes(); ++to) {
      const Cost regret = costs[to] - potentials.leave[from] - potentials.enter[to];
      if (regret > negligible) continue;
      kernel.columns.push_back(to);
      kernel.weights.push_back(std::exp(static_cast<float>(-regret / temperature)));
    }
    kernel.row_end.push_back(static_cast<int>(kernel.columns.size()));
  }
  return kernel;
}

double Median(std::vector<double>& values) {
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

}  // namespace

Potentials FindBoundingPotentials(ArcFloors& floors, int64_t allowance, Meter& meter) {
  const int nodes = floors.nodes();
  Potentials potentials{std::vector<Cost>(nodes), std::vector<Cost>(nodes, kNoArc)};
  for (int from = 0; from < nodes && meter.Spend(4 * RowEffort(floors)); ++from) {
    const std::span<const Cost> costs = floors.Row(from);
    const Cost least = potentials.leave[from] = std::ranges::min(costs);
    for (int to = 0; to < nodes; ++to) {
      potentials.enter[to] = std::min(potentials.enter[to], costs[to] - least);
    }
  }
  if (!floors.keeps_rows()) return potentials;
  Assigner assigner(floors, potentials, meter);
  const int64_t until = meter.spent() + allowance;
  for (int row = 0; row < nodes && meter.spent() < until && !meter.exhausted(); ++row) {
    assigner.Assign(row);
  }
  return potentials;
}

Regrets SampleRegrets(ArcFloors& floors, const Potentials& potentials, Meter& meter) {
  constexpr int kSampledRows = 128;
  constexpr int kLikely = 8;
  std::vector<double> least;
  std::vector<double> usual;
  std::vector<Cost> regrets;
  for (int from = 0; from < floors.nodes() && meter.Spend(floors.nodes());
       from += 1 + floors.nodes() / kSampledRows) {
    const std::span<const Cost> costs = floors.Row(from);
    regrets.clear();
    for (int to = 0; to < floors.nodes(); ++to) {
      const Cost regret = costs[to] - potentials.leave[from] - potentials.enter[to];
      if (regret > 0 && regret < kNoArc / 2) regrets.push_back(regret);
    }
    if (regrets.empty()) continue;
    const auto likely = regrets.begin() + std::min<int>(kLikely, std::ssize(regrets));
    std::ranges::partial_sort(regrets, likely);
    least.push_back(static_cast<double>(regrets.front()));
    usual.push_back(std::accumulate(regrets.begin(), likely, 0.0) /
                    static_cast<double>(likely - regrets.begin()));
  }
  return least.empty() ? Regrets{} : Regrets{Median(least), Median(usual)};
}

// Sinkhorn's alternating scaling.
Potentials Soften(ArcFloors& floors, Potentials potentials, double temperature, int64_t allowance,
                  Meter& meter) {
  const Kernel kernel = WeighArcs(floors, potentials, temperature, meter);
  const int nodes = floors.nodes();
  const int64_t effort = 1 + std::ssize(kernel.columns) / 8;
  constexpr int kMostRounds = 200;
  const int64_t rounds = std::min<int64_t>(kMostRounds, allowance / effort);
  // A little slack in every sum keeps the factors finite.
  constexpr float kSlack = 1e-4F;
  std::vector<float> row_factors(nodes, 1);
  std::vector<float> column_factors(nodes, 1);
  std::vector<float> column_sums(nodes);
  for (int round = 0; round < rounds && meter.Spend(effort); ++round) {
    std::ranges::fill(column_sums, kSlack);
    for (int row = 0, begin = 0; row < nodes; begin = kernel.row_end[row++]) {
      float sum = kSlack;
      for (int k = begin; k < kernel.row_end[row]; ++k) {
        sum += kernel.weights[k] * column_factors[kernel.columns[k]];
      }
      const float factor = row_factors[row] = 1 / sum;
      for (int k = begin; k < kernel.row_end[row]; ++k) {
        column_sums[kernel.columns[k]] += kernel.weights[k] * factor;
      }
    }
    for (int column = 0; column < nodes; ++column) column_factors[column] = 1 / column_sums[column];
  }
  for (int node = 0; node < nodes; ++node) {
    potentials.leave[node] += std::llround(temperature * std::log(row_factors[node]));
    potentials.enter[node] += std::llround(temperature * std::log(column_factors[node]));
  }
  return potentials;
}

}  // namespace rejig
