#include "engine/methods/composite.h"

#include <utility>
#include <vector>

#include "engine/methods/assembly.h"
#include "engine/methods/colony.h"

namespace rejig::methods {
namespace {

using Permutations = std::vector<Scored<Permutation>>;

double MeanCost(const Permutations& permutations) {
  double sum = 0;
  for (const Scored<Permutation>& permutation : permutations)
    sum += static_cast<double>(permutation.fitness.cost);
  return sum / static_cast<double>(permutations.size());
}

// Runs until three generations in a row have brought little gain.
void Evolve(Permutations& population, const MethodSettings& settings, MethodRun& run) {
  const int size = static_cast<int>(population.size());
  const double mutation = settings.Real("mutation");
  for (int generation = 1, slow = 0; slow < 3 && run.running(); ++generation) {
    const double before = MeanCost(population);
    for (int i = 0; i < size && run.meter().Spend(1); ++i) {
      if (!run.random().Chance(mutation)) continue;
      const int kept = 1 + run.random().Below(run.size() - 1);
      const Permutation child = RegrowSuffix(population[i].genes, kept, run);
      population.push_back({child, run.Score(child)});
    }
    KeepBest(population, size);
    if (generation < settings.Whole("min-generations")) continue;
    // Leave out the penalty that an outage costs even the best member, or every gain would look
    // small.
    const auto unavoidable =
        static_cast<double>(run.instance().PenaltyIn(population[0].fitness.cost));
    const double gain = before - MeanCost(population);
    slow = gain > settings.Real("min-progress") * (before - unavoidable) ? 0 : slow + 1;
  }
}

}  // namespace

void RunComposite(const MethodSettings& settings, MethodRun& run) {
  const int size = settings.Whole("population");
  Permutations population;
  for (int i = 0; i < size && run.running(); ++i) {
    const std::optional<Permutation> warm = run.WarmMember(i, size);
    const Permutation permutation = warm ? *warm : RegrowSuffix({}, 0, run);
    population.push_back({permutation, run.Score(permutation)});
  }
  Evolve(population, settings, run);

  Colony colony(settings, run);
  colony.Deposit(population);
  const int ants = settings.Whole("ants");
  for (int round = 0; round < settings.Whole("ant-rounds") && run.running(); ++round) {
    Permutations walks;
    for (int ant = 0; ant < ants && run.running(); ++ant) {
      const Permutation permutation = colony.Walk();
      walks.push_back({permutation, run.Score(permutation)});
    }
    colony.Evaporate();
    colony.Deposit(walks);
  }
}

Permutation RegrowSuffix(const Permutation& permutation, int kept, MethodRun& run) {
  Assembly unit(run.rules());
  for (int i = 0; i < kept; ++i) unit.TryToPlace(permutation[i]);
  std::vector<int> untried = unit.ready();
  while (!untried.empty() && run.meter().Spend(1)) {
    std::swap(untried[run.random().Below(static_cast<int>(untried.size()))], untried.back());
    if (unit.TryToPlace(untried.back())) {
      untried = unit.ready();
    } else {
      untried.pop_back();
    }
  }
  return std::ssize(unit.permutation()) == run.size() ? unit.permutation()
                                                      : run.Mend(unit.Completed(run.random()));
}

}  // namespace rejig::methods
