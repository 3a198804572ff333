// Rejig against the rule, over whole shifts with breakdowns.

#include <algorithm>
#include <filesystem>
#include <map>

#include "absl/strings/str_format.h"
#include "engine/formats/floor_file.h"
#include "engine/generate/generate.h"
#include "server/simulation/player.h"
#include "server/simulation/scenario.h"
#include "spdlog/spdlog.h"
#include "tests/bench/bench.h"

namespace rejig::bench {
namespace {

using Families = std::map<std::string, std::vector<v1::FloorFile>>;

// A family is the files whose names are the same up to their last hyphen.
Families LoadShifts(const Options& options) {
  Families families;
  for (int seed = 1; options.shifts.empty() && seed <= std::max(2, options.seeds); ++seed) {
    families["made up"].push_back(simulation::MakeShift(
        {.product = GenerateGraph(45, seed), .stations = 6, .orders = 12}, seed));
  }
  if (options.shifts.empty()) return families;
  for (const auto& entry : std::filesystem::directory_iterator(options.shifts)) {
    const std::string name = entry.path().stem();
    families[name.substr(0, name.rfind('-'))].push_back(ReadFloorFile(entry.path()).value());
  }
  return families;
}

}  // namespace

void MeasureShifts(const Options& options) {
  spdlog::set_level(spdlog::level::off);
  absl::PrintF(
      "\nshifts, %d ms a replan, over the rule's, with two standard errors\n%-16s %6s %15s %15s "
      "%8s %12s\n",
      options.replan_milliseconds, "", "shifts", "lead time", "screen changes", "by half",
      "by 9 tenths");
  for (const auto& [name, files] : LoadShifts(options)) {
    std::vector<double> leads;
    std::vector<double> screens;
    simulation::Run all;
    for (const v1::FloorFile& file : files) {
      const auto shift = simulation::Shift::Read(file, {}).value();
      const auto rule = Play(shift, {simulation::Policy::kRule}).value();
      const auto ours =
          Play(shift, {.search = {.time = absl::Milliseconds(options.replan_milliseconds)}})
              .value();
      leads.push_back(absl::FDivDuration(ours.mean_lead_time, rule.mean_lead_time));
      screens.push_back(static_cast<double>(ours.screen_changes) /
                        std::max(1, rule.screen_changes));
      all.screen_changes += rule.screen_changes;
      all.forecasts += ours.forecasts;
      all.within_median += ours.within_median;
      all.promises_kept += ours.promises_kept;
    }
    absl::PrintF(
        "%-16s %6d %7.3f ± %.3f %8.2f ± %.2f %7.0f%% %11.0f%% of %d; the rule changes %d screens a "
        "shift\n",
        name, files.size(), Mean(leads), 2 * StandardError(leads), Mean(screens),
        2 * StandardError(screens), 100.0 * all.within_median / all.forecasts,
        100.0 * all.promises_kept / all.forecasts, all.forecasts,
        all.screen_changes / files.size());
  }
}

}  // namespace rejig::bench
