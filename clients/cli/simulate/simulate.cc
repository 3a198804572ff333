#include <array>
#include <cmath>
#include <numeric>

#include "absl/strings/str_format.h"
#include "clients/cli/framework/command.h"
#include "clients/cli/framework/output_file.h"
#include "clients/cli/framework/progress_bar.h"
#include "clients/cli/framework/table.h"
#include "clients/cli/view/schedule_view.h"
#include "engine/base/status_macros.h"
#include "engine/formats/model_file.h"
#include "engine/generate/generate.h"
#include "server/simulation/player.h"
#include "server/simulation/scenario.h"
#include "spdlog/spdlog.h"

namespace rejig::cli {
namespace {

using simulation::kPolicies;

// The mean, and half of its 95% confidence interval.
std::string ShowMean(const std::vector<double>& values) {
  const double count = static_cast<double>(values.size());
  const double mean = std::reduce(values.begin(), values.end()) / count;
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  // Student's t by its series in 1 / degrees of freedom, within 1% from five runs on.
  const double inverse = 1 / (count - 1);
  const double t = 1.96 + inverse * (2.372 + inverse * (2.823 + inverse * 2.556));
  return absl::StrFormat("%.1f ± %.1f", mean, t * std::sqrt(squares * inverse / count));
}

class SimulateCommand : public Command {
  void Declare(Flags& flags) override {
    flags.Argument("MODEL", &model_, "A model file, unless --blocks is given");
    flags.Value("--blocks", "N", &blocks_, "Make up a solid cut into this many parts")
        .Between(1, 1000);
    flags.Switch("--equip", &equip_,
                 "Give a bare precedence graph made-up tools, fixtures and durations");
    flags
        .Value("--disruption", "LEVEL", &disruption_,
               "A failure every 2h (light, the default) or 30m (heavy)")
        .OneOf({"light", "heavy"});
    flags.Value("--stations", "N", &stations_, "Default: 2").Between(1, 50);
    flags.Value("--orders", "N", &orders_, "Default: 4").Between(1, 200);
    flags.Value("--runs", "N", &runs_, "Seeds 1 to N. Default: 20").Between(5, 10'000);
    flags.Value("--evaluations", "N", &evaluations_, "The budget of each search. Default: 500000")
        .Between(1, 1e9);
    flags.Value("--timeline", "FILE", &timeline_, "Write the first run as an HTML page");
    flags.Value("--shift-output", "FILE", &shift_output_,
                "Write the first run's shift file, for rejig replay");
  }

  absl::Status Run() override {
    if (model_.has_value() == blocks_.has_value())
      return UsageError("give either a model or --blocks");
    spdlog::set_level(spdlog::level::off);
    simulation::Scenario scenario{.stations = stations_, .orders = orders_};
    REJIG_ASSIGN_OR_RETURN(scenario.product, ReadProduct());
    if (disruption_ == "heavy") scenario.failure_interval = absl::Minutes(30);
    const v1::FloorFile first = MakeShift(scenario, 1);
    if (shift_output_)
      REJIG_RETURN_IF_ERROR(WriteOutputFile(*shift_output_, ToReadableJson(first)));
    REJIG_ASSIGN_OR_RETURN(const auto seeds, PlayAll(scenario));
    Print(Summarize(seeds));
    return timeline_ ? WriteOutputFile(*timeline_, TimelinePage(first, seeds[0]))
                     : absl::OkStatus();
  }

  static std::string TimelinePage(const v1::FloorFile& shift,
                                  const std::vector<simulation::Run>& runs) {
    std::vector<GanttSection> sections;
    sections.reserve(runs.size() + 1);
    for (size_t i = 0; i < runs.size(); ++i) {
      sections.push_back(
          {absl::StrFormat("%s: mean lead time %s, %d changeovers", NameOf(kPolicies[i]),
                           ShowDuration(runs[i].mean_lead_time), runs[i].changeovers),
           RowsByStation(runs[i].schedule, shift)});
    }
    sections.push_back({"Outages", RowsOfOutages(shift)});
    return GanttPage(shift.products(0).id(), {"Each order has a colour. Times are UTC."}, sections,
                     absl::UTCTimeZone());
  }

  absl::StatusOr<v1::Product> ReadProduct() const {
    if (blocks_) return GenerateBlocks(*blocks_, 1);
    REJIG_ASSIGN_OR_RETURN(const auto problem, InFile(*model_, LoadProblem(*model_)));
    v1::Product product = problem->product();
    if (!equip_) return product;
    // A line-balancing graph's times are in no particular unit.
    for (v1::Part& part : *product.mutable_parts()) part.clear_duration_seconds();
    Equip(product, 1);
    return product;
  }

  // By seed, then by policy.
  using Runs = std::vector<std::vector<simulation::Run>>;

  absl::StatusOr<Runs> PlayAll(const simulation::Scenario& scenario) const {
    ProgressBar bar;
    Runs seeds(runs_);
    for (int i = 0; i < runs_; ++i) {
      bar.Update(static_cast<double>(i) / runs_, absl::StrFormat("run %d of %d", i + 1, runs_));
      REJIG_ASSIGN_OR_RETURN(const auto shift,
                             simulation::Shift::Read(MakeShift(scenario, i + 1), {}));
      for (const simulation::Policy policy : kPolicies) {
        REJIG_ASSIGN_OR_RETURN(seeds[i].emplace_back(),
                               Play(shift, {policy, {.evaluations = evaluations_}}));
        if (i > 0) seeds[i].back().schedule = {};
      }
    }
    return seeds;
  }

  static std::string Summarize(const Runs& seeds) {
    Table table({"Policy", "Lead time, min>", "Over the rule's, %>", "Waiting, min>",
                 "Finish, min>", "Changeovers>", "Screen changes>"});
    for (size_t policy = 0; policy < kPolicies.size(); ++policy) {
      std::array<std::vector<double>, 6> columns;
      for (const std::vector<simulation::Run>& runs : seeds) {
        const simulation::Run& run = runs[policy];
        const absl::Duration by_rule =
            runs[static_cast<int>(simulation::Policy::kRule)].mean_lead_time;
        columns[0].push_back(absl::ToDoubleMinutes(run.mean_lead_time));
        columns[1].push_back(100 * absl::FDivDuration(run.mean_lead_time, by_rule));
        columns[2].push_back(absl::ToDoubleMinutes(run.waiting));
        columns[3].push_back(absl::ToDoubleMinutes(run.finish));
        columns[4].push_back(run.changeovers);
        columns[5].push_back(run.screen_changes);
      }
      std::vector<std::string> cells = {NameOf(kPolicies[policy])};
      for (const std::vector<double>& column : columns) cells.push_back(ShowMean(column));
      table.AddRow(cells);
    }
    return absl::StrFormat("%s\nMeans of %d runs, with 95%% confidence intervals.\n",
                           table.Render(), seeds.size());
  }

  std::optional<std::string> model_;
  std::optional<int> blocks_;
  bool equip_ = false;
  std::string disruption_;
  int stations_ = 2;
  int orders_ = 4;
  int runs_ = 20;
  int evaluations_ = 500'000;
  std::optional<std::string> timeline_;
  std::optional<std::string> shift_output_;
};

const bool kSimulate = Register<SimulateCommand>({
    .name = "simulate",
    .summary = "Compare ways of coping with breakdowns over simulated shifts",
    .details = "Six policies meet the same seeded breakdowns, absences and wrong estimates, on "
               "the daemon's own floor code with a fake clock.",
    .examples = "rejig simulate examples/panel.json --disruption heavy --timeline panel.html",
});

}  // namespace
}  // namespace rejig::cli
