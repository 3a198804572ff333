#include "engine/methods/resource_ga.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

namespace rejig::methods {

void RunResourceGa(const MethodSettings& settings, MethodRun& run) {
  const int size = settings.Whole("population");
  const int generations = settings.Whole("generations");
  const double crossover = settings.Real("crossover");
  const double mutation = settings.Real("mutation");
  Random& random = run.random();

  // The paper's start for complex products: a sample of the permutations that keep the known rules.
  std::vector<Scored<Permutation>> population;
  for (int i = 0; i < size && run.running(); ++i) {
    const std::optional<Permutation> warm = run.WarmMember(i, size);
    const Permutation permutation = warm ? *warm : run.Mend(run.RandomPermutation());
    population.push_back({permutation, run.ScoreOrReject(permutation)});
  }

  for (int generation = 0; generation < generations && run.running(); ++generation) {
    KeepBest(population, size);
    std::vector<Scored<Permutation>> next;
    while (std::ssize(next) < size && run.running()) {
      const Permutation& a = population[DrawRank(size, random)].genes;
      const Permutation& b = population[DrawRank(size, random)].genes;
      std::array<Permutation, 2> children = {a, b};
      if (random.Chance(crossover)) {
        const auto [begin, end] = TwoBelow(run.size() + 1, random);
        children = {OrderCrossover(a, b, begin, end), OrderCrossover(b, a, begin, end)};
      }
      for (Permutation& child : children) {
        if (random.Chance(mutation)) SwapMutation(child, random);
        const Fitness fitness = run.ScoreOrReject(child);
        next.push_back({std::move(child), fitness});
      }
    }
    population = std::move(next);
  }
}

// The better of two different random members has exactly the distribution of linear ranking.
int DrawRank(int population, Random& random) { return TwoBelow(population, random).first; }

Permutation OrderCrossover(const Permutation& parent, const Permutation& donor, int begin,
                           int end) {
  const int n = static_cast<int>(parent.size());
  std::vector<char> given(std::ranges::max(parent) + 1);
  for (int i = begin; i < end; ++i) given[donor[i]] = 1;
  Permutation child = donor;
  for (int from = end, to = end; from < end + n; ++from) {
    if (const int gene = parent[from % n]; !given[gene]) child[to++ % n] = gene;
  }
  return child;
}

void SwapMutation(Permutation& permutation, Random& random) {
  const auto [i, j] = TwoBelow(static_cast<int>(permutation.size()), random);
  std::swap(permutation[i], permutation[j]);
}

}  // namespace rejig::methods
