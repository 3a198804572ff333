#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/time/clock.h"
#include "clients/cli/framework/command.h"
#include "clients/cli/framework/output_file.h"
#include "clients/cli/framework/progress_bar.h"
#include "clients/cli/framework/table.h"
#include "clients/cli/view/schedule_view.h"
#include "engine/base/status_macros.h"
#include "engine/base/times.h"
#include "engine/formats/files.h"
#include "engine/formats/floor_file.h"
#include "engine/formats/json.h"
#include "server/simulation/player.h"
#include "spdlog/spdlog.h"

namespace rejig::cli {
namespace {

class ReplayCommand : public Command {
  void Declare(Flags& flags) override {
    std::vector<std::string> names = {"all"};
    for (const simulation::Policy policy : simulation::kPolicies)
      names.emplace_back(NameOf(policy));
    flags.Argument("SHIFT", &path_, "A shift file: a floor, and what will really happen on it");
    flags
        .Value("--policy", "NAME", &policy_,
               "rejig (the default), fixed, first-ready, rule, impact-factor, hindsight, or all to "
               "compare them")
        .OneOf(names);
    flags.Value("--time-limit", "DURATION", &time_limit_, "For each replan. Default: 250ms");
    flags
        .Value("--evaluations", "N", &options_.search.evaluations,
               "For each replan, in place of a time limit. One seed then always gives the same run")
        .Between(1, 1e12);
    flags.Value("--seed", "N", &options_.search.seed, "The seed of the searches. Default: 1");
    flags.Value("--learning", "on|off", &learning_, "As the daemon's setting. Default: on")
        .OneOf({"on", "off"});
    flags.Value("--gantt", "FILE", &gantt_, "Write what happened as an HTML page");
    flags.Switch("--json", &json_, "Print the Schedule message alone, a line for each policy");
  }

  absl::Status Run() override {
    if (time_limit_ && options_.search.evaluations) {
      return UsageError("give --time-limit or --evaluations, not both");
    }
    if (gantt_ && policy_ == "all") return UsageError("--gantt shows one policy");
    options_.search.time = time_limit_.value_or(options_.search.time);
    options_.learns = learning_ == "on";
    spdlog::set_level(spdlog::level::off);
    REJIG_ASSIGN_OR_RETURN(v1::FloorFile file, InFile(path_, ReadFloorFile(path_)));
    REJIG_ASSIGN_OR_RETURN(auto shift,
                           InFile(path_, simulation::Shift::Read(std::move(file), absl::Now())));
    *shift.file.mutable_start_time() = StampOf(shift.start);
    Table table({"Policy", "Mean lead time, min>", "Finish, min>", "Waiting, min>", "Changeovers>",
                 "Screen changes>", "By their 90% time>"});
    for (const simulation::Policy policy : simulation::kPolicies) {
      if (policy_ != "all" && policy_ != NameOf(policy)) continue;
      REJIG_ASSIGN_OR_RETURN(const simulation::Run run, InFile(path_, PlayBy(policy, shift)));
      if (gantt_) {
        const std::string title = absl::StrCat(Stem(path_), ", played by ", NameOf(policy));
        REJIG_RETURN_IF_ERROR(
            WriteOutputFile(*gantt_, SchedulePage(title, run.schedule, shift.file)));
      }
      if (json_) Print(ToJsonLine(run.schedule) + "\n");
      if (!json_ && policy_ != "all") Print(ShowSchedule(run.schedule, shift.file) + "\n");
      const auto minutes = [](absl::Duration time) {
        return absl::StrFormat("%.1f", absl::ToDoubleMinutes(time));
      };
      table.AddRow(
          {NameOf(policy), minutes(run.mean_lead_time), minutes(run.finish), minutes(run.waiting),
           absl::StrCat(run.changeovers), absl::StrCat(run.screen_changes),
           run.forecasts > 0 ? absl::StrCat(run.promises_kept, " of ", run.forecasts) : ""});
    }
    if (!json_) Print(table.Render());
    return absl::OkStatus();
  }

  absl::StatusOr<simulation::Run> PlayBy(simulation::Policy policy,
                                         const simulation::Shift& shift) const {
    ProgressBar bar;
    simulation::PlayOptions options = options_;
    options.policy = policy;
    options.on_progress = [&](double share) { bar.Update(share, NameOf(policy)); };
    return Play(shift, options);
  }

  std::string path_;
  std::string policy_ = "rejig";
  std::string learning_ = "on";
  std::optional<absl::Duration> time_limit_;
  simulation::PlayOptions options_;
  std::optional<std::string> gantt_;
  bool json_ = false;
};

const bool kReplay = Register<ReplayCommand>({
    .name = "replay",
    .summary = "Play a shift file through the daemon's own code, on a fake clock",
    .details =
        "Each outage is reported when it begins and when it ends, and each step takes its true "
        "length. Only the policy hindsight reads those ahead.",
    .examples = "rejig replay shift.json --policy all --evaluations 1000000",
});

}  // namespace
}  // namespace rejig::cli
