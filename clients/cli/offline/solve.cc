#include "absl/strings/str_cat.h"
#include "clients/cli/framework/command.h"
#include "clients/cli/framework/interrupt.h"
#include "clients/cli/framework/progress_bar.h"
#include "clients/cli/framework/stopwatch.h"
#include "clients/cli/framework/terminal.h"
#include "clients/cli/offline/situation_flags.h"
#include "clients/cli/view/plan_view.h"
#include "engine/formats/model_file.h"
#include "engine/planner/planner.h"

namespace rejig::cli {
namespace {

class SolveCommand : public Command {
 public:
  void Declare(Flags& flags) override {
    flags.Argument("MODEL", &model_, "A .json, .pb, .sop or .alb file");
    situation_.Declare(flags);
    flags.Value("--method", "NAME", &method_,
                "rejig, resource-ga, memetic, composite, flower or fruit-fly, in place of the "
                "model's own method");
    flags.Value("--parameter", "NAME=VALUE", &parameters_, "A setting of the method; repeatable")
        .CommaSeparated();
    flags.Value("--time-limit", "DURATION", &options_.budget.time_limit,
                "How long to search, reading the files aside. Default: 1s, or none with "
                "--evaluations");
    flags
        .Value("--evaluations", "N", &options_.budget.evaluations,
               "Stop after pricing this many steps and moves. Without a time limit, one seed then "
               "always gives the same plan")
        .Between(1, 1e18);
    flags.Value("--threads", "N", &options_.threads, "Search threads. Default: 1").Between(1, 256);
    flags.Value("--seed", "N", &options_.seed, "The seed of the search. Default: 1");
    flags.Switch("--json", &json_, "Print the Plan message alone");
  }

  absl::Status Run() override {
    REJIG_ASSIGN_OR_RETURN(const auto problem, InFile(model_, LoadProblem(model_)));
    REJIG_ASSIGN_OR_RETURN(const Situation situation, situation_.Read(problem->product()));
    ChooseMethod(problem->product());
    REJIG_ASSIGN_OR_RETURN(const Outcome outcome, Search(*problem, situation));
    if (*options_.budget.stop) PrintNote("interrupted: this is the best plan so far");
    if (json_) {
      Print(ToJsonLine(outcome.plan) + "\n");
    } else {
      Print(absl::StrCat(ShowPlan(outcome.plan, problem->product()), "Searched for ",
                         ShowDuration(absl::Seconds(outcome.plan.solve_seconds())), "\n"));
    }
    return absl::OkStatus();
  }

 private:
  void ChooseMethod(const v1::Product& product) {
    v1::Method& method = options_.method.emplace(product.method());
    if (method_ && *method_ != method.name()) {
      method.Clear();
      method.set_name(*method_);
    }
    for (const auto& [name, value] : parameters_) (*method.mutable_parameters())[name] = value;
  }

  absl::StatusOr<Outcome> Search(const Problem& problem, const Situation& situation) {
    Budget& budget = options_.budget;
    if (!budget.time_limit && !budget.evaluations) budget.time_limit = absl::Seconds(1);
    budget.stopwatch = Stopwatch();
    budget.stop = CatchInterrupt();
    ProgressBar bar(budget.time_limit.value_or(absl::InfiniteDuration()));
    options_.on_progress = [&](const Progress& best) {
      const double spent = static_cast<double>(best.evaluations) * options_.threads;
      bar.Update(budget.evaluations ? spent / *budget.evaluations : 0,
                 absl::StrCat("cost ", ShowNumber(best.cost), ", ", best.workable_steps,
                              " workable; Ctrl-C takes this plan"));
    };
    return Solve(problem, situation, options_);
  }

  std::string model_;
  SituationFlags situation_;
  std::optional<std::string> method_;
  std::vector<Named<double>> parameters_;
  SolveOptions options_;
  bool json_ = false;
};

const bool kSolve = Register<SolveCommand>({
    .name = "solve",
    .summary = "Find the best sequence for a model",
    .details = "The search ends early once its plan is proven optimal. Ctrl-C ends it too, and "
               "prints the best plan so far.",
    .examples = "rejig solve examples/panel.json --done 1 --down fix-6\n"
                "rejig solve examples/door.json --time-limit 5s --json > plan.json",
});

}  // namespace
}  // namespace rejig::cli
