#ifndef REJIG_ENGINE_METHODS_COLONY_H_
#define REJIG_ENGINE_METHODS_COLONY_H_

#include <limits>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/methods/assembly.h"
#include "engine/methods/method_run.h"
#include "engine/parameters/method_settings.h"

namespace rejig::methods {

// The ants of `composite`, and the pheromone on each pair of neighbours.
class Colony {
 public:
  Colony(const MethodSettings& settings, MethodRun& run);

  // A valid permutation. Each part is drawn with the weight pheromone^alpha, times 0.2^beta if it
  // needs another direction, and times 0.2^mu if it needs another tool.
  Permutation Walk();
  // Each permutation adds pheromone to its pairs of neighbours. The amount is the best cost so far
  // divided by the permutation's own, so 1 at most.
  void Deposit(const std::vector<Scored<Permutation>>& permutations);
  void Evaporate();

 private:
  // `last` is the ant's last part, or kNone, with its direction and the tool in hand.
  double Weight(Step last, int part, const Assembly& unit) const;
  Step Follow(Step last, int part, const Assembly& unit);
  bool KeepsDirection(Step last, int part, const Assembly& unit) const;
  bool KeepsTool(Step last, int part) const;

  MethodRun& run_;
  double alpha_;
  double turn_factor_;
  double retool_factor_;
  double retention_;
  // The pheromone that every pair has.
  double ground_;
  // The pheromone laid on top of ground_, at [earlier part + 1][later part]. A matrix would be too
  // large.
  std::vector<absl::flat_hash_map<int, double>> trails_;
  Cost best_ = std::numeric_limits<Cost>::max();
};

}  // namespace rejig::methods

#endif  // REJIG_ENGINE_METHODS_COLONY_H_
