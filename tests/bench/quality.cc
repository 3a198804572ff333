// How good the plans are for a given time.

#include <algorithm>
#include <sstream>

#include "absl/strings/str_format.h"
#include "clients/cli/framework/stopwatch.h"
#include "engine/instance/instance.h"
#include "engine/search/search.h"
#include "tests/bench/bench.h"
#include "tests/e2e/harness/process.h"
#include "tests/e2e/harness/temp_folder.h"

namespace rejig::bench {
namespace {

// The cost of LKH's tour by Rejig's checker; nothing if it has no valid one.
std::optional<double> RunLkh(const Options& options, const Case& run, double seconds) {
  const e2e::TempFolder folder;
  folder.Write("tour", "");
  const std::string settings = absl::StrFormat(
      "SPECIAL\nPROBLEM_FILE = %s\nTOUR_FILE = %s\nINITIAL_PERIOD = 100\nINITIAL_TOUR_ALGORITHM = "
      "SOP\n"
      "MAX_TRIALS = 1000\nRUNS = 1000000\nTOTAL_TIME_LIMIT = %g\nTIME_LIMIT = %g\nTRACE_LEVEL = "
      "0\n",
      run.path, folder.Path("tour"), seconds, seconds);
  e2e::Process({options.lkh, folder.Write("settings", settings)}).Wait();
  std::istringstream tour(folder.Read("tour"));
  std::vector<Fitting> order;
  std::string word;
  while (tour >> word && word != "TOUR_SECTION") {
  }
  while (tour >> word && word != "-1") order.push_back({.part_id = word});
  const auto plan = PlanInOrder(*run.problem, {}, order);
  return plan.ok() ? std::optional(plan->score().cost()) : std::nullopt;
}

struct Recipe {
  const char* name;
  Ingredients ingredients;
  int threads = 1;
  bool repair_only = false;
};

double CostWith(const Recipe& recipe, const Case& run, const Budget& budget, int seed) {
  Instance instance = Instance::Create(*run.problem, run.situation).value();
  instance.DropIdleDirections();
  const SearchSettings settings{budget, static_cast<uint64_t>(seed), recipe.threads,
                                recipe.ingredients};
  const SearchResult result =
      (recipe.repair_only ? RepairQuickly(instance, {}) : Search(instance, settings, {})).value();
  return instance.PlanCost(instance.Evaluate(result.population[0]));
}

}  // namespace

void MeasureQuality(const Options& options, const std::string& set, double seconds) {
  absl::PrintF("\n%s, %g s, one thread, %d seeds\n%-28s %8s %8s %7s %9s %8s %6s\n", set, seconds,
               options.seeds, "", "gap %", "worst %", "proven", "workable", "LKH-3 %", "LKH s");
  std::vector<double> gaps;
  std::vector<double> lkh_gaps;
  double overrun = 0;
  for (const Case& run : LoadCases(options, set)) {
    std::vector<double> costs;
    int proven = 0;
    int workable = run.problem->size();
    for (int seed = 1; seed <= options.seeds; ++seed) {
      const SolveOptions within = Within(seconds, seed);
      const v1::Plan plan = Solve(*run.problem, run.situation, within).value().plan;
      overrun = std::max(overrun, absl::ToDoubleSeconds(within.budget.stopwatch()) - seconds);
      costs.push_back(plan.score().cost());
      proven += plan.proven_optimal();
      workable = std::min(workable, plan.score().workable_steps());
    }
    const double reference = run.reference ? run.reference->cost() : std::ranges::min(costs);
    const int more_workable =
        run.reference && set == "assembly" ? workable - run.reference->workable_steps() : 0;
    gaps.push_back(Gap(Mean(costs), reference));
    absl::PrintF("%-28s %8.2f %8.2f %7d %+9d", run.name, gaps.back(),
                 Gap(std::ranges::max(costs), reference), proven, more_workable);
    if (!options.lkh.empty() && !run.path.empty()) {
      const cli::Stopwatch watch;
      const std::optional<double> cost = RunLkh(options, run, seconds);
      if (cost) lkh_gaps.push_back(Gap(*cost, reference));
      absl::PrintF(" %8s %6.1f", cost ? absl::StrFormat("%.2f", lkh_gaps.back()) : "no tour",
                   absl::ToDoubleSeconds(watch()));
    }
    absl::PrintF("\n");
  }
  absl::PrintF("mean gap %.3f%%, longest overrun %.2f ms\n", Mean(gaps), 1000 * overrun);
  if (!lkh_gaps.empty())
    absl::PrintF("LKH-3, one run: mean gap %.3f%% on %d\n", Mean(lkh_gaps), lkh_gaps.size());
}

void MeasureIngredients(const Options& options) {
  const std::vector<Recipe> recipes = {
      {"repair alone", {}, 1, true},
      {"beam alone", {.local_search = false}},
      {"local search alone", {.builders = false, .crossover = false}},
      {"no crossover", {.crossover = false}},
      {"all, one thread"},
      {"all, two threads", {}, 2}};
  for (const auto& [set, seconds] :
       {std::pair{"tsplib", 0.5}, {"soplib", 1.0}, {"assembly", 0.5}}) {
    absl::PrintF("\n%s, %g s, %d seeds: mean gap %%\n", set, seconds, options.seeds);
    std::vector<std::vector<double>> gaps(recipes.size());
    for (const Case& run : LoadCases(options, set)) {
      std::vector<double> means;
      for (const Recipe& recipe : recipes) {
        std::vector<double> costs;
        for (int seed = 1; seed <= options.seeds; ++seed)
          costs.push_back(CostWith(recipe, run, Within(seconds, seed).budget, seed));
        means.push_back(Mean(costs));
      }
      const double reference = run.reference ? run.reference->cost() : std::ranges::min(means);
      for (size_t i = 0; i < recipes.size(); ++i) gaps[i].push_back(Gap(means[i], reference));
    }
    for (size_t i = 0; i < recipes.size(); ++i)
      absl::PrintF("%-20s %10.2f\n", recipes[i].name, Mean(gaps[i]));
  }
}

// Breeding needs a longer run than the other ingredients, and more seeds, to show.
void MeasureCrossover(const Options& options) {
  const Budget budget{.evaluations = 100'000'000};
  std::vector<double> with;
  std::vector<double> without;
  for (const Case& run : LoadCases(options, "tsplib")) {
    for (int seed = 1; seed <= options.seeds; ++seed) {
      const double bred = CostWith({""}, run, budget, seed);
      const double mutated = CostWith({"", {.crossover = false}}, run, budget, seed);
      const double reference = run.reference ? run.reference->cost() : std::min(bred, mutated);
      with.push_back(Gap(bred, reference));
      without.push_back(Gap(mutated, reference));
    }
  }
  absl::PrintF(
      "\ntsplib, 100 million evaluations, %d seeds: mean gap %.3f%% with crossover, %.3f%% "
      "without\n",
      options.seeds, Mean(with), Mean(without));
}

}  // namespace rejig::bench
