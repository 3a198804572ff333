#ifndef REJIG_ENGINE_SEARCH_SEARCH_H_
#define REJIG_ENGINE_SEARCH_SEARCH_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/budget.h"
#include "engine/instance/instance.h"
#include "engine/product/sequence.h"

namespace rejig {

// The parts of the search. Only benchmarks turn any off, to show what each is worth.
struct Ingredients {
  // The beam, and the two exact searches.
  bool builders = true;
  bool local_search = true;
  bool crossover = true;
};

struct SearchSettings {
  Budget budget;
  uint64_t seed = 1;
  int threads = 1;
  Ingredients ingredients;
  // Called with each better sequence, its cost and the evaluations spent, one call at a time.
  std::function<void(const Sequence&, Cost, int64_t)> on_better;
};

struct SearchResult {
  // Valid sequences, best first; never empty.
  std::vector<Sequence> population;
  // On the same scale as Instance::Evaluate.
  std::optional<Cost> lower_bound;
  bool proven = false;
  int64_t evaluations = 0;
};

// A valid sequence close to the first of `warm`, or else to the previous plan, for a small, fixed
// effort. Errors are those of FindPermutation.
absl::StatusOr<SearchResult> RepairQuickly(const Instance& instance,
                                           const std::vector<Sequence>& warm);

// Repairs, and then runs the genetic algorithm on one island for each thread.
absl::StatusOr<SearchResult> Search(const Instance& instance, const SearchSettings& settings,
                                    const std::vector<Sequence>& warm);

}  // namespace rejig

#endif  // REJIG_ENGINE_SEARCH_SEARCH_H_
