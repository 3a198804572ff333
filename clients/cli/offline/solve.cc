#include "absl/strings/str_cat.h"
#include "clients/cli/framework/command.h"
#include "clients/cli/framework/interrupt.h"
#include "clients/cli/framework/progress_bar.h"
#include "clients/cli/framework/stopwatch.h"
#include "clients/cli/framework/terminal.h"
#include "clients/cli/offline/method_choice.h"
#include "clients/cli/offline/situation_flags.h"
#include "clients/cli/view/plan_view.h"
#include "engine/formats/model_file.h"
#include "engine/parameters/method_settings.h"
#include "engine/planner/alternatives.h"

namespace rejig::cli {
namespace {

class SolveCommand : public Command {
 public:
  void Declare(Flags& flags) override {
    flags.Argument("MODEL", &model_, "A .json, .pb, .sop or .alb file");
    situation_.Declare(flags);
    flags
        .Value("--method", "NAME", &method_,
               "rejig, resource-ga, memetic, composite, flower or fruit-fly, in place of the "
               "model's own method")
        .OneOf(MethodNames());
    flags.Value("--parameter", "NAME=VALUE", &parameters_, "A setting of the method; repeatable")
        .CommaSeparated();
    flags
        .Value("--alternatives", "K", &alternatives_,
               "Up to K good plans, any two of which differ in more than a third of their steps")
        .Between(1, 100);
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
    flags.Switch("--json", &json_, "Print the Plan message alone, a line for each alternative");
  }

  absl::Status Run() override {
    REJIG_ASSIGN_OR_RETURN(const auto problem, InFile(model_, LoadProblem(model_)));
    REJIG_ASSIGN_OR_RETURN(const Situation situation, situation_.Read(problem->product()));
    const v1::Product& product = problem->product();
    REJIG_ASSIGN_OR_RETURN(
        options_.method,
        ChooseMethod(product, method_.value_or(product.method().name()), parameters_));
    REJIG_ASSIGN_OR_RETURN(const std::vector<Alternative> plans, Search(*problem, situation));
    if (*options_.budget.stop) PrintNote("interrupted: this is the best plan so far");
    if (std::ssize(plans) < alternatives_) {
      PrintNote(absl::StrCat("found ", plans.size(), " of ", alternatives_,
                             " alternatives: the rules or the budget allowed no other that differs "
                             "from them in more than a third of its steps"));
    }
    if (json_) {
      for (const Alternative& one : plans) Print(ToJsonLine(one.plan) + "\n");
    } else {
      Show(plans, product);
    }
    return absl::OkStatus();
  }

 private:
  static void Show(const std::vector<Alternative>& plans, const v1::Product& product) {
    for (size_t i = 0; i < plans.size(); ++i) {
      if (plans.size() > 1) {
        const std::string heading =
            absl::StrCat("Alternative ", i + 1, " of ", plans.size(),
                         ": differs from the nearest in ", Counted(plans[i].distance, "step"));
        Print(absl::StrCat(i > 0 ? "\n" : "", Styled(heading, Style::kBold), "\n"));
      }
      Print(ShowPlan(plans[i].plan, product));
    }
    Print("Searched for " + ShowDuration(absl::Seconds(plans[0].plan.solve_seconds())) + "\n");
  }

  absl::StatusOr<std::vector<Alternative>> Search(const Problem& problem,
                                                  const Situation& situation) {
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
    return SolveAlternatives(problem, situation, options_, alternatives_);
  }

  std::string model_;
  SituationFlags situation_;
  std::optional<std::string> method_;
  std::vector<Named<double>> parameters_;
  int alternatives_ = 1;
  SolveOptions options_;
  bool json_ = false;
};

const bool kSolve = Register<SolveCommand>({
    .name = "solve",
    .summary = "Find the best sequence for a model",
    .details =
        "Rejig's own search ends early once its plan is proven optimal. Ctrl-C ends it too, and "
        "prints the best plan so far.",
    .examples = "rejig solve examples/panel.json --done 1 --down fix-6\n"
                "rejig solve examples/door.json --method memetic --parameter population=100\n"
                "rejig solve examples/panel.json --alternatives 3\n"
                "rejig solve examples/door.json --time-limit 5s --json > plan.json",
});

}  // namespace
}  // namespace rejig::cli
