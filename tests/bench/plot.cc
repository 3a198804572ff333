#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>

#include "absl/strings/str_format.h"
#include "tests/bench/bench.h"

namespace rejig::bench {
namespace {

constexpr std::array kLimits = {0.01, 0.03, 0.1, 0.3, 1.0};

// Both axes are logarithmic: 10 ms to 1 s, and 0.1% to 1000%.
double X(double seconds) { return 70 + 220 * std::log10(seconds / 0.01); }
double Y(double gap) { return 300 - 70 * std::log10(std::clamp(gap, 0.1, 1000.0) / 0.1); }

std::string Label(double x, double y, const std::string& text, const char* anchor,
                  const char* colour = "#444") {
  return absl::StrFormat(R"(<text x="%.0f" y="%.0f" text-anchor="%s" fill="%s">%s</text>)"
                         "\n",
                         x, y, anchor, colour, text);
}

// A run for each limit, since the search plans its effort by the time that it is given.
std::vector<double> MeanGaps(const Options& options, const std::string& set) {
  std::vector<std::vector<double>> gaps(kLimits.size());
  for (const Case& run : LoadCases(options, set)) {
    std::vector<double> costs;
    costs.reserve(kLimits.size());
    for (const double limit : kLimits)
      costs.push_back(Solve(*run.problem, run.situation, Within(limit, 1))->plan.score().cost());
    const double reference = run.reference ? run.reference->cost() : std::ranges::min(costs);
    for (size_t i = 0; i < costs.size(); ++i) gaps[i].push_back(Gap(costs[i], reference));
  }
  std::vector<double> means(gaps.size());
  std::ranges::transform(gaps, means.begin(), Mean);
  return means;
}

}  // namespace

void PlotQualityAgainstTime(const Options& options) {
  std::string svg =
      R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 620 350" font-family="sans-serif" font-size="13">)"
      R"(<rect width="620" height="350" fill="white"/>)"
      "\n";
  for (const double gap : {0.1, 1.0, 10.0, 100.0, 1000.0}) {
    absl::StrAppendFormat(&svg, R"(<path d="M70 %.0fH510" stroke="#ddd"/>)", Y(gap));
    svg += Label(62, Y(gap) + 4, absl::StrFormat("%s%g%%", gap == 0.1 ? "≤ " : "", gap), "end");
  }
  for (const double limit : kLimits)
    svg += Label(X(limit), 320, absl::StrFormat("%g ms", 1000 * limit), "middle");
  svg += Label(290, 342, "Mean gap to the best known cost, by time limit", "middle");
  double label_y = 20;
  for (const auto& [set, colour] :
       {std::pair{"tsplib", "#0072b2"}, {"soplib", "#d55e00"}, {"assembly", "#009e73"}}) {
    const std::vector<double> gaps = MeanGaps(options, set);
    absl::PrintF("%-9s", set);
    absl::StrAppendFormat(&svg, R"(<polyline fill="none" stroke="%s" stroke-width="2" points=")",
                          colour);
    for (size_t i = 0; i < gaps.size(); ++i) {
      absl::StrAppendFormat(&svg, "%.0f,%.0f ", X(kLimits[i]), Y(gaps[i]));
      absl::PrintF("  %g s: %.2f%%", kLimits[i], gaps[i]);
    }
    absl::PrintF("\n");
    svg += "\"/>\n" + Label(525, label_y += 20, absl::StrFormat("— %s", set), "start", colour);
  }
  if (!options.plot.empty()) std::ofstream(options.plot) << svg << "</svg>\n";
}

}  // namespace rejig::bench
