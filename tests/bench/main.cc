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

Suites, all by default: scale tsplib soplib assembly examples warm live load recovery
ingredients crossover plot

  --data FOLDER       Holds sop/best_known.csv, sop/tsplib, sop/soplib, assembly_reference.csv and
                      graphs. Without it, the models are made up.
  --generator SCRIPT  The Python program whose arguments assembly_reference.csv lists
  --lkh PROGRAM       LKH-3, to run beside Rejig on the .sop files
  --seeds N           Default: 3
  --load-seconds N    How long the load suite runs its 200 orders. Default: 60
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
      {"live", MeasureLive},
      {"load", MeasureLoad},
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
