#ifndef REJIG_ENGINE_SCHEDULE_GENETIC_H_
#define REJIG_ENGINE_SCHEDULE_GENETIC_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/base/budget.h"
#include "engine/schedule/builder.h"
#include "engine/schedule/plan_view.h"
#include "engine/schedule/rating.h"

namespace rejig::schedule {

// A valid list, and how to build it.
struct Candidate {
  StepList list;
  BuildOptions options;
};

// The parts of the search. Only benchmarks turn any off, to show what each is worth.
struct Ingredients {
  bool crossover = true;
  bool justification = true;
};

struct EvolutionSettings {
  Budget budget;
  uint64_t seed = 1;
  int threads = 1;
  Ingredients ingredients;
  // Whether the steps that the first seed offers as next must stay next, with their choices and
  // holders.
  bool keeps_next_steps = false;
  // The first this many seeds are built whatever the budget.
  size_t sure_seeds = 1;
  // Whether to build the seeds and stop, with no search.
  bool seeds_only = false;
};

struct Evolution {
  Candidate best;
  Rating rating;
  // Whether `best` beats the first seed by more than the figure that settles ties.
  bool improved = false;
  int64_t evaluations = 0;
  // How many children of two parents were built.
  int64_t children = 0;
  // The timetables of `best`, filled in only if `seeds_only` was set. They spare building it again.
  Timetables timetables;
};

// Looking for one step's slot counts as this many of a Budget's evaluations, as it takes about as
// long.
inline constexpr int kEvaluationsPerProbe = 8;

// A genetic algorithm over step lists, with an island for each thread. Only the first seed has to
// be valid.
Evolution Evolve(const Shop& shop, const std::vector<Candidate>& seeds,
                 const EvolutionSettings& settings);

}  // namespace rejig::schedule

#endif  // REJIG_ENGINE_SCHEDULE_GENETIC_H_
