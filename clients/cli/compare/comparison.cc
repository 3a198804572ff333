#include "clients/cli/compare/comparison.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "clients/cli/framework/table.h"
#include "clients/cli/framework/values.h"
#include "engine/formats/export/sheet_builder.h"
#include "engine/formats/spreadsheet/csv.h"

namespace rejig::cli {
namespace {

// Costs that differ only by rounding are equal.
bool Beats(const Milestone& a, const Milestone& b, bool weighted_only) {
  if (!weighted_only && a.workable_steps != b.workable_steps) {
    return a.workable_steps > b.workable_steps;
  }
  return a.cost < b.cost - std::max(1e-6, 1e-9 * b.cost);
}

double Median(std::vector<double> values) {
  std::ranges::sort(values);
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

bool WorkableStepsVary(const Comparison& comparison, const Milestone& best) {
  return std::ranges::any_of(comparison.contenders, [&](const Contender& contender) {
    return std::ranges::any_of(contender.runs, [&](const SeededRun& run) {
      return !run.milestones.empty() && run.milestones.back().workable_steps != best.workable_steps;
    });
  });
}

std::vector<std::string> SummaryRow(const Comparison& comparison, const Contender& contender,
                                    const Milestone& goal) {
  const std::optional<Milestone> best = comparison.BestOf(contender);
  if (!best)
    return {contender.method, "-", "-", "", "0%", "-", absl::StrCat(contender.runs.size())};
  double cost = 0;
  double workable = 0;
  int planned = 0;
  std::vector<double> seconds;
  for (const SeededRun& run : contender.runs) {
    if (run.milestones.empty()) continue;
    ++planned;
    cost += run.milestones.back().cost;
    workable += run.milestones.back().workable_steps;
    if (const auto reached = comparison.Reached(run, goal)) seconds.push_back(reached->seconds);
  }
  const int runs = static_cast<int>(contender.runs.size());
  return {contender.method,
          ShowNumber(best->cost),
          ShowNumber(cost / planned),
          WorkableStepsVary(comparison, goal) ? ShowNumber(workable / planned) : "",
          absl::StrCat(100 * std::ssize(seconds) / runs, "%"),
          seconds.empty() ? "-" : absl::StrFormat("%.2fms", 1000 * Median(seconds)),
          planned < runs ? absl::StrCat(runs - planned) : ""};
}

}  // namespace

std::optional<Milestone> Comparison::BestOf(const Contender& contender) const {
  std::optional<Milestone> best;
  for (const SeededRun& run : contender.runs) {
    if (run.milestones.empty()) continue;
    if (!best || Beats(run.milestones.back(), *best, weighted_only)) best = run.milestones.back();
  }
  return best;
}

std::optional<Milestone> Comparison::Best() const {
  std::optional<Milestone> best;
  for (const Contender& contender : contenders) {
    const std::optional<Milestone> own = BestOf(contender);
    if (own && (!best || Beats(*own, *best, weighted_only))) best = own;
  }
  return best;
}

std::optional<Milestone> Comparison::Reached(const SeededRun& run, const Milestone& goal) const {
  for (const Milestone& milestone : run.milestones) {
    if (!Beats(goal, milestone, weighted_only)) return milestone;
  }
  return std::nullopt;
}

std::string ShowComparison(const Comparison& comparison) {
  const std::optional<Milestone> best = comparison.Best();
  Table table(
      {"Method", "Best>", "Mean>", "Mean workable>", "Reached>", "Median time>", "No plan>"});
  for (const Contender& contender : comparison.contenders) {
    table.AddRow(SummaryRow(comparison, contender, best.value_or(Milestone())));
  }
  return absl::StrCat(Harmless(comparison.product), ": ",
                      Counted(std::ssize(comparison.contenders.front().runs), "run"), " of ",
                      comparison.budget, " for each method\n", table.Render(),
                      best ? "Reached and time refer to the best plan of all runs, at cost " +
                                 ShowNumber(best->cost)
                           : "No run found a plan",
                      "\n");
}

std::string RunsAsCsv(const Comparison& comparison) {
  const std::optional<Milestone> best = comparison.Best();
  sheets::SheetBuilder sheet("", {"product", "method", "seed", "cost", "workable_steps", "seconds",
                                  "evaluations", "seconds_to_best", "evaluations_to_best"});
  for (const Contender& contender : comparison.contenders) {
    for (const SeededRun& run : contender.runs) {
      sheet.Row().Text(comparison.product).Text(contender.method).Text(absl::StrCat(run.seed));
      if (run.milestones.empty()) {
        sheet.Text("").Text("").Number(run.seconds).Text("").Text("").Text("");
        continue;
      }
      sheet.Number(run.milestones.back().cost).Number(run.milestones.back().workable_steps);
      sheet.Number(run.seconds).Text(absl::StrCat(run.evaluations));
      if (const std::optional<Milestone> reached = comparison.Reached(run, *best)) {
        sheet.Number(reached->seconds).Text(absl::StrCat(reached->evaluations));
      } else {
        sheet.Text("").Text("");
      }
    }
  }
  return sheets::WriteCsv({sheet.Take()}, ',');
}

}  // namespace rejig::cli
