#include "engine/methods/composite.h"

#include <utility>
#include <vector>

#include "engine/methods/assembly.h"
#include "engine/methods/colony.h"

namespace rejig::methods {
namespace {

using Orders = std::vector<Scored<Order>>;

double MeanCost(const Orders& orders) {
  double sum = 0;
  for (const Scored<Order>& order : orders) sum += static_cast<double>(order.fitness.cost);
  return sum / static_cast<double>(orders.size());
}

// Until three generations in a row have brought little.
void Evolve(Orders& population, const MethodSettings& settings, Trial& trial) {
  const int size = static_cast<int>(population.size());
  const double mutation = settings.Real("mutation");
  for (int generation = 1, slow = 0; slow < 3 && trial.running(); ++generation) {
    const double before = MeanCost(population);
    for (int i = 0; i < size && trial.meter().Spend(1); ++i) {
      if (!trial.random().Chance(mutation)) continue;
      const int kept = 1 + trial.random().Below(trial.size() - 1);
      const Order child = RegrowSuffix(population[i].genes, kept, trial);
      population.push_back({child, trial.Score(child)});
    }
    KeepBest(population, size);
    if (generation < settings.Whole("min-generations")) continue;
    slow = before - MeanCost(population) > settings.Real("min-progress") * before ? 0 : slow + 1;
  }
}

}  // namespace

void RunComposite(const MethodSettings& settings, Trial& trial) {
  const int size = settings.Whole("population");
  Orders population;
  for (int i = 0; i < size && trial.running(); ++i) {
    const std::optional<Order> warm = trial.WarmFounder(i, size);
    const Order order = warm ? *warm : RegrowSuffix({}, 0, trial);
    population.push_back({order, trial.Score(order)});
  }
  Evolve(population, settings, trial);

  Colony colony(settings, trial);
  colony.Deposit(population);
  const int ants = settings.Whole("ants");
  for (int round = 0; round < settings.Whole("ant-rounds") && trial.running(); ++round) {
    Orders walks;
    for (int ant = 0; ant < ants && trial.running(); ++ant) {
      const Order order = colony.Walk();
      walks.push_back({order, trial.Score(order)});
    }
    colony.Evaporate();
    colony.Deposit(walks);
  }
}

Order RegrowSuffix(const Order& order, int kept, Trial& trial) {
  Assembly unit(trial.rules());
  for (int i = 0; i < kept; ++i) unit.TryToPlace(order[i]);
  std::vector<int> untried = unit.ready();
  while (!untried.empty() && trial.meter().Spend(1)) {
    std::swap(untried[trial.random().Below(static_cast<int>(untried.size()))], untried.back());
    if (unit.TryToPlace(untried.back())) {
      untried = unit.ready();
    } else {
      untried.pop_back();
    }
  }
  return std::ssize(unit.order()) == trial.size() ? unit.order()
                                                  : trial.Mend(unit.Completed(trial.random()));
}

}  // namespace rejig::methods
