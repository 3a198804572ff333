#include <algorithm>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "clients/cli/framework/command.h"
#include "clients/cli/framework/terminal.h"
#include "clients/cli/offline/situation_flags.h"
#include "clients/cli/view/plan_view.h"
#include "engine/formats/model_file.h"
#include "engine/planner/planner.h"

namespace rejig::cli {
namespace {

// The steps that a plan file shows as done or running at its head are facts, so the rules do not
// bind them.
void TakeFacts(const v1::Plan& plan, Situation& situation) {
  const std::vector<Fitting> fittings = FittingsOf(plan);
  for (int i = 0; i < plan.steps_size(); ++i) {
    const v1::StepState state = plan.steps(i).state();
    if (state == v1::STEP_STATE_DONE && situation.running.empty()) {
      situation.done.push_back(fittings[i]);
    } else if (state == v1::STEP_STATE_RUNNING) {
      situation.running.push_back(fittings[i]);
    } else {
      return;
    }
  }
}

void NoteOtherCost(const v1::Plan& given, const v1::Plan& judged) {
  const double cost = judged.score().cost();
  if (!given.has_score() || std::abs(given.score().cost() - cost) <= 1e-6 * std::max(1.0, cost)) {
    return;
  }
  PrintNote(absl::StrCat("warning: the file gives the cost as ", ShowNumber(given.score().cost()),
                         ", but it is ", ShowNumber(cost),
                         "; was the plan made with another --down or --previous?"));
}

class CheckCommand : public Command {
 public:
  void Declare(Flags& flags) override {
    flags.Argument("MODEL", &model_, "A .json, .pb, .sop or .alb file");
    flags.Argument("PLAN", &plan_, "A plan file. Its steps need only their partId");
    flags.Value("--sequence", "P,Q", &sequence_, "Every part in order, in place of a plan file")
        .CommaSeparated();
    situation_.Declare(flags);
    flags.Switch("--json", &json_, "Print the sequence as a scored Plan message, and nothing else");
  }

  absl::Status Run() override {
    if (plan_ && !sequence_.empty()) return UsageError("give PLAN or --sequence, not both");
    REJIG_ASSIGN_OR_RETURN(const auto problem, InFile(model_, LoadProblem(model_)));
    if (plan_ || !sequence_.empty()) return CheckSequence(*problem);
    // Some dead ends show only in the attempt to build.
    REJIG_ASSIGN_OR_RETURN(const Situation situation, situation_.Read(problem->product()));
    REJIG_RETURN_IF_ERROR(InFile(model_, Repair(*problem, situation).status()));
    if (!json_) {
      Print(
          absl::StrCat(Harmless(model_), ": ", Counted(problem->size(), "part"), ", no faults\n"));
    }
    return absl::OkStatus();
  }

 private:
  absl::Status CheckSequence(const Problem& problem) const {
    v1::Plan given;
    for (const std::string& part_id : sequence_) given.add_steps()->set_part_id(part_id);
    if (plan_) {
      REJIG_ASSIGN_OR_RETURN(given, InFile(*plan_, ReadPlan(*plan_)));
    }
    REJIG_ASSIGN_OR_RETURN(Situation situation, situation_.Read(problem.product()));
    if (situation.done.empty()) TakeFacts(given, situation);
    REJIG_ASSIGN_OR_RETURN(
        const v1::Plan judged,
        InFile(plan_.value_or("--sequence"), PlanInOrder(problem, situation, FittingsOf(given))));
    NoteOtherCost(given, judged);
    Print(json_ ? ToJsonLine(judged) + "\n"
                : ShowPlan(judged, problem.product()) + "The sequence breaks no rule.\n");
    return absl::OkStatus();
  }

  std::string model_;
  std::optional<std::string> plan_;
  std::vector<std::string> sequence_;
  SituationFlags situation_;
  bool json_ = false;
};

const bool kCheck = Register<CheckCommand>({
    .name = "check",
    .summary = "List what is wrong with a model or a sequence",
    .details = "All faults are listed at once, each with its place. A sequence that breaks no rule "
               "is scored; directions, tools and stations that it leaves out are chosen as well as "
               "its sequence allows.",
    .examples = "rejig check examples/door.json\n"
                "rejig check examples/panel.json plan.json --down fix-6",
});

}  // namespace
}  // namespace rejig::cli
