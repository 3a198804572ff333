#include <cstdio>
#include <functional>
#include <iostream>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "clients/cli/framework/flags.h"
#include "tests/bench/bench.h"

namespace rejig::bench {
namespace {

constexpr char kUsage[] = R"(Usage: ./run bench [SUITE...] [FLAGS]

Suites, all by default: scale tsplib soplib assembly examples warm j30 j120 j120-long rg300 b737
breeding shifts live aircraft load large-load recovery ingredients crossover plot

  --data FOLDER       Holds sop/best_known.csv, sop/tsplib, sop/soplib, assembly_reference.csv,
                      graphs, and schedule/best_known.csv with the files that it lists.
                      Without it, the models are made up.
  --shifts FOLDER     Holds shift files, each named FAMILY-NUMBER.json
  --replan-ms N       The limit for each replan of a shift. Default: 30
  --generator SCRIPT  The Python program whose arguments assembly_reference.csv lists
  --lkh PROGRAM       LKH-3, to run beside Rejig on the .sop files
  --project-peer PROGRAM  weisintai/cs202-rcpsp's solver, to run beside Rejig on j30 and j120
  --chuffed PROGRAM   Chuffed's fzn-chuffed, to run there too
  --seeds N           Default: 3
  --load-seconds N    How long each load suite runs. Default: 60
  --plot FILE         Where the plot suite writes its SVG
)";

int Main(const std::vector<std::string>& words) {
  Options options;
  // Scale comes first, as it reports the peak memory of the whole process.
  const std::vector<std::pair<std::string, std::function<void(const Options&)>>> suites = {
      {"scale", MeasureScale},
      {"tsplib", [](const Options& given) { MeasureQuality(given, "tsplib", 1); }},
      {"soplib", [](const Options& given) { MeasureQuality(given, "soplib", 10); }},
      {"assembly", [](const Options& given) { MeasureQuality(given, "assembly", 2); }},
      {"examples", MeasureExamples},
      {"warm", MeasureWarmStart},
      {"j30", [](const Options& given) { MeasureProjects(given, "j30", 0.1); }},
      {"j120", [](const Options& given) { MeasureProjects(given, "j120", 1); }},
      {"j120-long", [](const Options& given) { MeasureProjects(given, "j120", 10); }},
      {"rg300", [](const Options& given) { MeasureProjects(given, "rg300", 5); }},
      {"b737", [](const Options& given) { MeasureProjects(given, "b737", 5); }},
      {"breeding", MeasureBreeding},
      {"shifts", MeasureShifts},
      {"live", MeasureLive},
      {"aircraft", MeasureAircraft},
      {"load", [](const Options& given) { MeasureLoad(given, 200); }},
      {"large-load", [](const Options& given) { MeasureLoad(given, 2000); }},
      {"recovery", MeasureRecovery},
      {"ingredients", MeasureIngredients},
      {"crossover", MeasureCrossover},
      {"plot", PlotQualityAgainstTime}};
  std::vector<std::string> names;
  names.reserve(suites.size());
  for (const auto& [name, run] : suites) names.push_back(name);
  std::vector<std::string> chosen;
  bool help = false;
  cli::Flags flags;
  flags.Argument("SUITE", &chosen, "").OneOf(names).required = false;
  flags.Value("--data", "FOLDER", &options.data, "");
  flags.Value("--generator", "SCRIPT", &options.generator, "");
  flags.Value("--lkh", "PROGRAM", &options.lkh, "");
  flags.Value("--project-peer", "PROGRAM", &options.project_peer, "");
  flags.Value("--chuffed", "PROGRAM", &options.chuffed, "");
  flags.Value("--shifts", "FOLDER", &options.shifts, "");
  flags.Value("--replan-ms", "N", &options.replan_milliseconds, "").Between(1, 60'000);
  flags.Value("--seeds", "N", &options.seeds, "").Between(1, 1000);
  flags.Value("--load-seconds", "N", &options.load_seconds, "").Between(10, 3600);
  flags.Value("--plot", "FILE", &options.plot, "");
  flags.Switch("-h,--help", &help, "");
  const absl::Status parsed = cli::ParseFlags(flags, words);
  if (help || !parsed.ok()) {
    std::cerr << parsed.message() << '\n' << kUsage;
    return help ? 0 : 2;
  }
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  for (const auto& [name, run] : suites) {
    if (chosen.empty() || std::ranges::count(chosen, name) > 0) run(options);
  }
  return 0;
}

}  // namespace
}  // namespace rejig::bench

int main(int argc, char** argv) {
  try {
    return rejig::bench::Main({argv + 1, argv + argc});
  } catch (const absl::BadStatusOrAccess& error) {
    std::cerr << "the benchmark failed: " << error.status() << '\n';
    return 1;
  }
}
