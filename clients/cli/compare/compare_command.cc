#include <algorithm>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "clients/cli/compare/chart.h"
#include "clients/cli/compare/comparison.h"
#include "clients/cli/framework/command.h"
#include "clients/cli/framework/interrupt.h"
#include "clients/cli/framework/output_file.h"
#include "clients/cli/framework/progress_bar.h"
#include "clients/cli/framework/stopwatch.h"
#include "clients/cli/framework/terminal.h"
#include "clients/cli/offline/method_choice.h"
#include "clients/cli/offline/situation_flags.h"
#include "engine/base/faults.h"
#include "engine/formats/model_file.h"
#include "engine/parameters/method_settings.h"
#include "engine/planner/planner.h"

namespace rejig::cli {
namespace {

absl::StatusOr<SeededRun> RunOnce(const Problem& problem, const Situation& situation,
                                  SolveOptions options) {
  SeededRun run{.seed = options.seed};
  const Stopwatch stopwatch;
  options.budget.stopwatch = stopwatch;
  options.on_progress = [&](const Progress& best) {
    run.milestones.push_back(
        {absl::ToDoubleSeconds(stopwatch()), best.evaluations, best.workable_steps, best.cost});
  };
  const absl::StatusOr<Outcome> outcome = Solve(problem, situation, options);
  run.seconds = absl::ToDoubleSeconds(stopwatch());
  if (absl::IsDeadlineExceeded(outcome.status())) return run;
  REJIG_RETURN_IF_ERROR(outcome.status());
  run.evaluations = outcome->evaluations;
  // The result is the checked plan's own score, not the search's rounded one.
  if (run.milestones.empty()) run.milestones.push_back({run.seconds, run.evaluations});
  run.milestones.back().workable_steps = outcome->plan.score().workable_steps();
  run.milestones.back().cost = outcome->plan.score().cost();
  return run;
}

class CompareCommand : public Command {
 public:
  void Declare(Flags& flags) override {
    flags.Argument("MODEL", &model_, "A .json, .pb, .sop or .alb file");
    flags
        .Value("--methods", "A,B", &names_,
               "Of rejig, resource-ga, memetic, composite, flower and fruit-fly. Default: all")
        .CommaSeparated()
        .OneOf(MethodNames());
    flags
        .Value("--parameter", "METHOD.NAME=VALUE", &parameters_,
               "A setting of one method; repeatable")
        .CommaSeparated();
    flags.Value("--seeds", "N", &seeds_, "Runs of each method. Default: 10").Between(1, 10'000);
    flags.Value("--seed", "N", &first_seed_, "The first seed. Default: 1");
    flags.Value("--time-limit", "DURATION", &budget_.time_limit,
                "Of each run. Default: 200ms, or none with --evaluations");
    flags
        .Value("--evaluations", "N", &budget_.evaluations,
               "Of each run. Without a time limit, the costs are then the same every time")
        .Between(1, 1e18);
    flags.Value("--svg", "FILE", &svg_, "Where to write the convergence curves");
    flags.Value("--csv", "FILE", &csv_, "Where to write a row for each run");
    situation_.Declare(flags);
  }

  absl::Status Run() override {
    if (svg_ && svg_ == csv_) return UsageError("--svg and --csv name the same file");
    if (!budget_.time_limit && !budget_.evaluations) budget_.time_limit = absl::Milliseconds(200);
    REJIG_ASSIGN_OR_RETURN(const auto problem, InFile(model_, LoadProblem(model_)));
    REJIG_ASSIGN_OR_RETURN(const std::vector<v1::Method> methods, Methods(problem->product()));
    REJIG_ASSIGN_OR_RETURN(const Situation situation, situation_.Read(problem->product()));
    budget_.stop = CatchInterrupt();
    REJIG_ASSIGN_OR_RETURN(const Comparison comparison, Compare(*problem, situation, methods));
    if (comparison.contenders.front().runs.empty()) {
      return absl::CancelledError("interrupted before every method had run once");
    }
    if (*budget_.stop) PrintNote("interrupted: these are the seeds that every method finished");
    if (svg_ != "-" && csv_ != "-") Print(ShowComparison(comparison));
    absl::Status written;
    if (csv_) written.Update(WriteOutputFile(*csv_, RunsAsCsv(comparison)));
    if (svg_) written.Update(WriteOutputFile(*svg_, ConvergenceChart(comparison)));
    return written;
  }

 private:
  absl::StatusOr<std::vector<v1::Method>> Methods(const v1::Product& product) const {
    const std::vector<std::string> names = names_.empty() ? MethodNames() : names_;
    std::vector<Named<double>> unclaimed = parameters_;
    std::vector<v1::Method> methods;
    for (const std::string& name : names) {
      if (std::ranges::count(names, name) > 1)
        return UsageError("--methods lists " + name + " twice");
      std::vector<Named<double>> own;
      std::erase_if(unclaimed, [&](const Named<double>& parameter) {
        if (!absl::StartsWith(parameter.name, name + ".")) return false;
        own.push_back({parameter.name.substr(name.size() + 1), parameter.value});
        return true;
      });
      REJIG_ASSIGN_OR_RETURN(methods.emplace_back(), ChooseMethod(product, name, own));
    }
    if (unclaimed.empty()) return methods;
    return UsageError(
        absl::StrCat("--parameter ", Quoted(unclaimed[0].name),
                     ": begin with one of the methods compared, as in flower.step=18"));
  }

  // Seed by seed, so that a slow spell of the machine or an interruption hits all methods alike.
  absl::StatusOr<Comparison> Compare(const Problem& problem, const Situation& situation,
                                     const std::vector<v1::Method>& methods) const {
    const v1::Product& product = problem.product();
    Comparison comparison{.product = product.name().empty() ? product.id() : product.name(),
                          .budget = BudgetInWords(),
                          .weighted_only = product.objective().weighted_only(),
                          .by_evaluations = !budget_.time_limit};
    for (const v1::Method& method : methods) comparison.contenders.push_back({method.name()});
    ProgressBar bar;
    double begun = 0;
    for (int round = 0; round < seeds_; ++round) {
      for (size_t i = 0; i < methods.size(); ++i) {
        bar.Update(begun++ / seeds_ / static_cast<double>(methods.size()),
                   absl::StrCat("seed ", round + 1, " of ", seeds_, ", ", methods[i].name()));
        REJIG_ASSIGN_OR_RETURN(
            comparison.contenders[i].runs.emplace_back(),
            RunOnce(problem, situation,
                    {.budget = budget_, .seed = first_seed_ + round, .method = methods[i]}));
        if (!*budget_.stop) continue;
        for (Contender& contender : comparison.contenders) contender.runs.resize(round);
        return comparison;
      }
    }
    return comparison;
  }

  std::string BudgetInWords() const {
    return absl::StrCat(budget_.time_limit ? ShowDuration(*budget_.time_limit) : "",
                        budget_.time_limit && budget_.evaluations ? " or " : "",
                        budget_.evaluations ? Counted(*budget_.evaluations, "evaluation") : "");
  }

  std::string model_;
  std::vector<std::string> names_;
  std::vector<Named<double>> parameters_;
  int seeds_ = 10;
  uint64_t first_seed_ = 1;
  Budget budget_;
  std::optional<std::string> svg_;
  std::optional<std::string> csv_;
  SituationFlags situation_;
};

const bool kCompare = Register<CompareCommand>({
    .name = "compare",
    .summary = "Run the search methods side by side on a model",
    .details =
        "Every run has one thread and the same budget. For each method it prints the best and "
        "the mean cost, the share of runs that reach the best plan of all, and the median "
        "time that those runs took to reach it. Ctrl-C reports the seeds finished so far.",
    .examples =
        "rejig compare examples/door.json --svg curves.svg --csv runs.csv\n"
        "rejig compare examples/panel.json --methods rejig,flower --parameter flower.step=18",
});

}  // namespace
}  // namespace rejig::cli
