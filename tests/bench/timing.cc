// How long the engine takes to reach a given quality.

#include <sys/resource.h>

#include <algorithm>

#include "absl/strings/str_format.h"
#include "clients/cli/framework/stopwatch.h"
#include "engine/formats/model_file.h"
#include "tests/bench/bench.h"

namespace rejig::bench {

void MeasureExamples(const Options& /*options*/) {
  absl::PrintF("\nexamples, 100 seeds\n");
  for (const std::string name : {"panel", "compressor", "door"}) {
    const auto problem = LoadProblem("examples/" + name + ".json").value();
    std::vector<double> proofs;
    double optimum = 0;
    for (int seed = 1; seed <= 10; ++seed) {
      const v1::Plan plan = Solve(*problem, {}, Within(2, seed))->plan;
      if (plan.proven_optimal()) proofs.push_back(plan.solve_seconds());
      optimum = plan.score().cost();
    }
    int reached = 0;
    for (int seed = 1; seed <= 100; ++seed)
      reached += Solve(*problem, {}, Within(0.02, seed))->plan.score().cost() == optimum;
    absl::PrintF("%-11s cost %g within 20 ms on %d; proven on %d of 10, in at most %.3f s\n", name,
                 optimum, reached, proofs.size(), proofs.empty() ? 0 : std::ranges::max(proofs));
  }
}

void MeasureWarmStart(const Options& options) {
  absl::PrintF(
      "\nblocks 300 after an outage, with no charge for disruption: mean cost and workable "
      "steps\n");
  for (int model = 1; model <= 3; ++model) {
    const auto problem = Problem::Compile(Blocks(options, 300, model)).value();
    std::vector<Population> before;
    for (int seed = 1; seed <= options.seeds; ++seed)
      before.push_back(Solve(*problem, {}, Within(1, 100 + seed))->population);
    absl::PrintF("model %d", model);
    for (const auto& [warm, seconds] :
         {std::pair{false, 1.0}, {false, 0.1}, {true, 0.1}, {true, 0.25}}) {
      std::vector<double> costs;
      std::vector<double> workable;
      for (int seed = 1; seed <= options.seeds; ++seed) {
        const v1::Score score =
            Solve(*problem, Outage(), Within(seconds, seed), warm ? before[seed - 1] : Population())
                ->plan.score();
        costs.push_back(score.cost());
        workable.push_back(score.workable_steps());
      }
      absl::PrintF(" | %s %g s: %.1f, %.1f", warm ? "warm" : "cold", seconds, Mean(costs),
                   Mean(workable));
    }
    absl::PrintF("\n");
  }
}

void MeasureScale(const Options& options) {
  const v1::Product product = Blocks(options, 3000);
  const cli::Stopwatch since_reading;
  const auto problem = Problem::Compile(product).value();
  const double first_cost = Repair(*problem, {})->plan.score().cost();
  absl::PrintF("\nblocks 3000: first plan after %.0f ms with compiling, cost %g\n",
               absl::ToDoubleMilliseconds(since_reading()), first_cost);
  const Outcome settled = Solve(*problem, {}, Within(1, 1)).value();
  absl::PrintF("cost %g after %.3f s of search\n", settled.plan.score().cost(),
               settled.plan.solve_seconds());
  std::vector<double> repairs;
  for (int fixture = 0; fixture < 20; ++fixture) {
    const Situation outage{.resources = {{absl::StrFormat("fix-%d", fixture), {.down = true}}},
                           .previous = FittingsOf(settled.plan)};
    const cli::Stopwatch watch;
    Repair(*problem, outage, settled.population).value();
    repairs.push_back(absl::ToDoubleMilliseconds(watch()));
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  absl::PrintF("20 repairs: median %.1f ms, longest %.1f ms; peak memory of this process %d MB\n",
               Quantile(repairs, 0.5), Quantile(repairs, 1), usage.ru_maxrss / 1024);
}

}  // namespace rejig::bench
