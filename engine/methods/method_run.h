#ifndef REJIG_ENGINE_METHODS_METHOD_RUN_H_
#define REJIG_ENGINE_METHODS_METHOD_RUN_H_

#include <algorithm>
#include <compare>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "engine/base/budget.h"
#include "engine/base/meter.h"
#include "engine/base/random.h"
#include "engine/instance/instance.h"
#include "engine/product/sequence.h"

namespace rejig::methods {

// A permutation of the parts left.
using Permutation = std::vector<int>;

// Lower is better, and anything valid beats everything that is not.
struct Fitness {
  int broken_rules = 0;
  Cost cost = 0;

  bool valid() const { return broken_rules == 0; }
  auto operator<=>(const Fitness&) const = default;
};

template <typename Genes>
struct Scored {
  Genes genes;
  Fitness fitness;
};

// Leaves the `count` best, best first. Of equals the earlier stays.
template <typename Genes>
void KeepBest(std::vector<Scored<Genes>>& members, int count) {
  std::ranges::stable_sort(members, {}, &Scored<Genes>::fitness);
  if (std::ssize(members) > count) members.resize(count);
}

// Two different numbers below `bound`, which is at least 2, the lower first.
std::pair<int, int> TwoBelow(int bound, Random& random);

// What a run starts from.
struct Start {
  // A permutation that keeps the rules. It stands in where locating groups defeat mending.
  Permutation valid;
  // Permutations from earlier plans, best first. They may break rules and name parts that are done.
  std::vector<Permutation> warm;
};

// One thread's run of a method, and all that the methods share: the score, the rules, the budget,
// and the best valid sequence that has been scored. It never improves a permutation.
class MethodRun {
 public:
  using OnBetter = std::function<void(const Sequence&, Cost, int64_t)>;

  // The instance and the start must outlive it.
  MethodRun(const Instance& instance, const Start& start, const Budget& budget, uint64_t seed,
            OnBetter on_better = nullptr);

  const Instance& instance() const { return instance_; }
  const Rules& rules() const { return instance_.rules(); }
  int size() const { return instance_.size(); }
  Random& random() { return random_; }
  Meter& meter() { return meter_; }
  bool running() const { return !meter_.exhausted(); }
  const std::optional<Scored<Sequence>>& best() const { return best_; }

  // Counts the precedences reversed, the parts not located, and the parts with every way in
  // obstructed.
  int BrokenRules(const Permutation& permutation);

  // Scores the permutation with the cheapest directions, tools and stations for it.
  Fitness Score(const Permutation& permutation);
  // Like Score, but all permutations that break rules are equally bad. `wishes` is as for
  // ChooseSteps.
  Fitness ScoreOrReject(const Permutation& permutation, const Sequence& wishes = {});
  // Scores a valid sequence with the choices that it has.
  Fitness ScoreAsChosen(const Sequence& sequence);

  // The permutation itself if it is valid, or else a valid one near it, found without a look at
  // costs.
  Permutation Mend(const Permutation& permutation);
  Permutation RandomPermutation();
  // The mended warm permutation for this index of a new population, if there is one. At most half
  // of a population is warm.
  std::optional<Permutation> WarmMember(int index, int population);

 private:
  Fitness Record(const Sequence& sequence, int broken_rules, int64_t evaluations);

  const Instance& instance_;
  const Start& start_;
  Meter meter_;
  Random random_;
  OnBetter on_better_;
  // How many steps are priced to make the choices for one permutation.
  int64_t options_ = 0;
  std::vector<char> placed_;
  std::optional<Scored<Sequence>> best_;
};

}  // namespace rejig::methods

#endif  // REJIG_ENGINE_METHODS_METHOD_RUN_H_
