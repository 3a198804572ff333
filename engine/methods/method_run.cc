#include "engine/methods/method_run.h"

#include "engine/disassembly/peel.h"
#include "engine/instance/choices.h"

namespace rejig::methods {

std::pair<int, int> TwoBelow(int bound, Random& random) {
  const int first = random.Below(bound);
  const int other = random.Below(bound - 1);
  return other < first ? std::pair(other, first) : std::pair(first, other + 1);
}

MethodRun::MethodRun(const Instance& instance, const Start& start, const Budget& budget,
                     uint64_t seed, OnBetter on_better)
    : instance_(instance),
      start_(start),
      meter_(budget),
      random_(seed),
      on_better_(std::move(on_better)),
      placed_(instance.problem().size()) {
  for (const int part : rules().left) {
    options_ += std::ssize(rules().parts[part].paths) * std::ssize(instance.tools(part)) *
                std::ssize(instance.stations(part));
  }
}

int MethodRun::BrokenRules(const Permutation& permutation) {
  std::ranges::fill(placed_, 0);
  const auto is_placed = [&](int part) { return placed_[part] != 0; };
  const auto is_clear = [&](const Path& path) { return path.IsClear(is_placed); };
  int broken = 0;
  for (const int part : permutation) {
    const PartRules& own = rules().parts[part];
    for (const int earlier : own.after) broken += !is_placed(earlier);
    broken += !own.IsLocated(is_placed);
    broken += std::ranges::none_of(own.paths, is_clear);
    placed_[part] = 1;
  }
  return broken;
}

Fitness MethodRun::Score(const Permutation& permutation) {
  return Record(ChooseSteps(instance_, permutation), BrokenRules(permutation), options_);
}

Fitness MethodRun::ScoreOrReject(const Permutation& permutation, const Sequence& wishes) {
  if (BrokenRules(permutation) == 0)
    return Record(ChooseSteps(instance_, permutation, wishes), 0, options_);
  meter_.Spend(size());
  return {.broken_rules = 1};
}

Fitness MethodRun::ScoreAsChosen(const Sequence& sequence) { return Record(sequence, 0, size()); }

Fitness MethodRun::Record(const Sequence& sequence, int broken_rules, int64_t evaluations) {
  const Fitness fitness{broken_rules, instance_.Evaluate(sequence)};
  meter_.Spend(evaluations);
  if (fitness.valid() && (!best_ || fitness < best_->fitness)) {
    best_ = {sequence, fitness};
    if (on_better_) on_better_(sequence, fitness.cost, meter_.spent());
  }
  return fitness;
}

Permutation MethodRun::Mend(const Permutation& permutation) {
  constexpr int64_t kPatience = 100'000;
  Meter patience({.evaluations = kPatience});
  Peeling peeling = PeelThoroughly(rules(), permutation, patience);
  meter_.Spend(size() + patience.spent());
  return std::move(peeling.permutation).value_or(start_.valid);
}

Permutation MethodRun::RandomPermutation() {
  Permutation permutation = rules().left;
  random_.Shuffle(permutation);
  return permutation;
}

std::optional<Permutation> MethodRun::WarmMember(int index, int population) {
  if (index >= std::ssize(start_.warm) || 2 * index >= population) return std::nullopt;
  return Mend(start_.warm[index]);
}

}  // namespace rejig::methods
