#include "engine/methods/resource_ga.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

namespace rejig::methods {

void RunResourceGa(const MethodSettings& settings, Trial& trial) {
  const int size = settings.Whole("population");
  const int generations = settings.Whole("generations");
  const double crossover = settings.Real("crossover");
  const double mutation = settings.Real("mutation");
  Random& random = trial.random();

  // The paper's start for complex products: a sample of the orders that keep the known rules.
  std::vector<Scored<Order>> population;
  for (int i = 0; i < size && trial.running(); ++i) {
    const std::optional<Order> warm = trial.WarmFounder(i, size);
    const Order order = warm ? *warm : trial.Mend(trial.RandomOrder());
    population.push_back({order, trial.ScoreOrReject(order)});
  }

  for (int generation = 0; generation < generations && trial.running(); ++generation) {
    KeepBest(population, size);
    std::vector<Scored<Order>> next;
    while (std::ssize(next) < size && trial.running()) {
      const Order& a = population[DrawRank(size, random)].genes;
      const Order& b = population[DrawRank(size, random)].genes;
      std::array<Order, 2> children = {a, b};
      if (random.Chance(crossover)) {
        const auto [begin, end] = TwoBelow(trial.size() + 1, random);
        children = {OrderCrossover(a, b, begin, end), OrderCrossover(b, a, begin, end)};
      }
      for (Order& child : children) {
        if (random.Chance(mutation)) SwapMutation(child, random);
        const Fitness fitness = trial.ScoreOrReject(child);
        next.push_back({std::move(child), fitness});
      }
    }
    population = std::move(next);
  }
}

// The better of two different members has exactly that distribution.
int DrawRank(int population, Random& random) { return TwoBelow(population, random).first; }

Order OrderCrossover(const Order& parent, const Order& donor, int begin, int end) {
  const int n = static_cast<int>(parent.size());
  std::vector<char> given(std::ranges::max(parent) + 1);
  for (int i = begin; i < end; ++i) given[donor[i]] = 1;
  Order child = donor;
  for (int from = end, to = end; from < end + n; ++from) {
    if (const int gene = parent[from % n]; !given[gene]) child[to++ % n] = gene;
  }
  return child;
}

void SwapMutation(Order& order, Random& random) {
  const auto [i, j] = TwoBelow(static_cast<int>(order.size()), random);
  std::swap(order[i], order[j]);
}

}  // namespace rejig::methods
