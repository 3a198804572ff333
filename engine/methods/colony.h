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
  // Each permutation adds to its pairs the best cost so far over its own: 1 at most.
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
  // On every pair.
  double ground_;
  // On top of that, by the earlier part plus 1 and the later part. A matrix would be too large.
  std::vector<absl::flat_hash_map<int, double>> trails_;
  Cost best_ = std::numeric_limits<Cost>::max();
};

}  // namespace rejig::methods

#endif  // REJIG_ENGINE_METHODS_COLONY_H_
