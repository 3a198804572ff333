#include "engine/planner/alternatives.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "engine/base/status_macros.h"
#include "engine/planner/sequencer.h"
#include "engine/product/limits.h"
#include "engine/search/distance.h"

// Each further plan is the best plan for a copy of the product that charges a toll for every pair
// of neighbours in the plans kept so far. A kept plan's toll starts as a mere tie-break, and rises
// while the results stay too near that plan.

namespace rejig {
namespace {

struct Kept {
  v1::Plan plan;
  Sequence sequence;
  double toll = 0;
};

// The toll is a power of ten, so that the prices can hold it exactly.
double FirstToll(const v1::Plan& best) {
  const double per_step = best.score().cost() / best.steps_size();
  return per_step > 0 ? std::pow(10, std::floor(std::log10(per_step)) - 1) : 1;
}

v1::Product WithTolls(const Problem& problem, const std::vector<Kept>& kept) {
  std::map<std::pair<int, int>, double> tolls;
  for (const auto& [plan, sequence, toll] : kept) {
    for (int i = std::max<int>(1, plan.steps_size() - sequence.size()); i < plan.steps_size();
         ++i) {
      tolls[{problem.FindPart(plan.steps(i - 1).part_id()),
             problem.FindPart(plan.steps(i).part_id())}] += toll;
    }
  }
  v1::Product product = problem.product();
  std::map<std::pair<int, int>, double> unlisted = tolls;
  for (v1::Changeover& changeover : *product.mutable_changeovers()) {
    const auto toll =
        tolls.find({problem.FindPart(changeover.from()), problem.FindPart(changeover.to())});
    if (toll == tolls.end()) continue;
    changeover.set_cost(std::min(changeover.cost() + toll->second, kMaxCost));
    unlisted.erase(toll->first);
  }
  for (const auto& [pair, toll] : unlisted) {
    v1::Changeover& changeover = *product.add_changeovers();
    changeover.set_from(product.parts(pair.first).id());
    changeover.set_to(product.parts(pair.second).id());
    changeover.set_cost(std::min(toll, kMaxCost));
  }
  return product;
}

// One of `shares` equal shares of what is left.
Budget OneShareOf(Budget whole, int64_t spent, int shares) {
  if (whole.evaluations) *whole.evaluations -= spent;
  return ShareOf(std::move(whole), 1.0 / shares);
}

bool IsOver(const Budget& budget, int64_t spent) {
  return (budget.evaluations && spent >= *budget.evaluations) ||
         (budget.time_limit && budget.stopwatch() >= *budget.time_limit) ||
         (budget.stop != nullptr && *budget.stop);
}

// Raises the toll of each kept plan that the sequence is too near. False if there is no such plan.
bool RaiseTolls(std::vector<Kept>& kept, const Sequence& sequence) {
  bool raised = false;
  for (Kept& other : kept) {
    if (Distance(other.sequence, sequence) >= StepsToDiffer(static_cast<int>(sequence.size()))) {
      continue;
    }
    other.toll *= 3;
    raised = true;
  }
  return raised;
}

std::vector<Alternative> Ranked(const Problem& problem, std::vector<Kept> kept) {
  const bool by_cost = problem.product().objective().weighted_only();
  std::ranges::stable_sort(kept, {}, [&](const Kept& one) {
    return std::pair(by_cost ? 0 : -one.plan.score().workable_steps(), one.plan.score().cost());
  });
  std::vector<Alternative> alternatives;
  for (Kept& one : kept) {
    int distance = kept.size() == 1 ? 0 : problem.size();
    for (const Kept& other : kept) {
      if (&other != &one) distance = std::min(distance, Distance(one.sequence, other.sequence));
    }
    alternatives.push_back({std::move(one.plan), distance});
  }
  return alternatives;
}

}  // namespace

absl::StatusOr<std::vector<Alternative>> SolveAlternatives(const Problem& problem,
                                                           const Situation& situation,
                                                           const SolveOptions& options, int count) {
  const int threads = std::max(1, options.threads);
  SolveOptions attempt = options;
  attempt.budget = OneShareOf(options.budget, 0, count > 1 ? 3 : 1);
  REJIG_ASSIGN_OR_RETURN(const Outcome first, Solve(problem, situation, attempt));
  std::vector<Kept> kept = {{first.plan, first.population.front(), FirstToll(first.plan)}};
  int64_t spent = first.evaluations / threads;
  attempt.on_progress = nullptr;

  constexpr int kMostMissesInARow = 12;
  int misses = 0;
  while (std::ssize(kept) < count && misses < kMostMissesInARow && !IsOver(options.budget, spent)) {
    REJIG_ASSIGN_OR_RETURN(const auto tolled, Problem::Compile(WithTolls(problem, kept)));
    // Leaves room for a few misses before each plan that is still wanted.
    attempt.budget =
        OneShareOf(options.budget, spent, 3 * (count - static_cast<int>(kept.size())) + 1);
    ++attempt.seed;
    REJIG_ASSIGN_OR_RETURN(const Outcome found,
                           Solve(*tolled, situation, attempt, first.population));
    spent += found.evaluations / threads;
    if (RaiseTolls(kept, found.population.front())) {
      ++misses;
      continue;
    }
    REJIG_ASSIGN_OR_RETURN(v1::Plan plan, PlanInOrder(problem, situation, FittingsOf(found.plan)));
    kept.push_back({std::move(plan), found.population.front(), FirstToll(first.plan)});
    misses = 0;
  }
  if (options.budget.stopwatch) {
    const double seconds = absl::ToDoubleSeconds(options.budget.stopwatch());
    for (Kept& one : kept) one.plan.set_solve_seconds(seconds);
  }
  return Ranked(problem, std::move(kept));
}

}  // namespace rejig
