#include "clients/cli/compare/chart.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "clients/cli/framework/terminal.h"
#include "clients/cli/framework/values.h"

namespace rejig::cli {
namespace {

// The plot's edges, in pixels.
constexpr double kLeft = 84;
constexpr double kRight = 690;
constexpr double kTop = 76;
constexpr double kBottom = 420;

// The pens differ in their dashes too, so that they can be told apart without colour.
constexpr std::array<const char*, 6> kPens = {
    R"(stroke="#000000")",
    R"(stroke="#d55e00" stroke-dasharray="9 4")",
    R"(stroke="#0072b2" stroke-dasharray="2 3")",
    R"(stroke="#009e73" stroke-dasharray="10 3 2 3")",
    R"(stroke="#cc79a7" stroke-dasharray="5 3")",
    R"(stroke="#e69f00" stroke-dasharray="16 4")",
};

struct Sample {
  double effort;
  double cost;
};
using Curve = std::vector<Sample>;

// The ranges of the two axes. Effort is in powers of ten.
struct Axes {
  double first_power = 0;
  double last_power = 1;
  double cost_tick = 1;
  double least_cost = 0;
  double most_cost = 1;

  double X(double power) const {
    return std::lerp(kLeft, kRight, (power - first_power) / (last_power - first_power));
  }
  double Y(double cost) const {
    return std::lerp(kBottom, kTop, (cost - least_cost) / (most_cost - least_cost));
  }
};

std::string Label(double x, double y, absl::string_view text, absl::string_view attributes = "") {
  return absl::StrFormat("<text x=\"%.1f\" y=\"%.1f\" %s>%s</text>\n", x, y, attributes,
                         AsMarkup(text));
}

std::string Segment(double x1, double y1, double x2, double y2, absl::string_view pen) {
  return absl::StrFormat("<path d=\"M%.1f %.1fL%.1f %.1f\" %s/>\n", x1, y1, x2, y2, pen);
}

// Unset until every run that finds a plan at all has found its first.
std::optional<double> MeanCostAt(const Comparison& comparison, const Contender& contender,
                                 double effort) {
  double sum = 0;
  int runs = 0;
  for (const SeededRun& run : contender.runs) {
    if (run.milestones.empty()) continue;
    const auto later = std::ranges::upper_bound(
        run.milestones, effort, {}, [&](const Milestone& one) { return comparison.Effort(one); });
    if (later == run.milestones.begin()) return std::nullopt;
    sum += (later - 1)->cost;
    ++runs;
  }
  return runs > 0 ? std::optional(sum / runs) : std::nullopt;
}

std::vector<Curve> Curves(const Comparison& comparison) {
  constexpr int kSamples = 300;
  const double least = comparison.by_evaluations ? 1 : 1e-6;
  double first = std::numeric_limits<double>::max();
  double last = 10 * least;
  for (const Contender& contender : comparison.contenders) {
    for (const SeededRun& run : contender.runs) {
      if (run.milestones.empty()) continue;
      first = std::min(first, std::max(least, comparison.Effort(run.milestones.front())));
      last = std::max(last, comparison.Effort({run.seconds, run.evaluations}));
    }
  }
  first = std::min(first, last / 10);
  std::vector<Curve> curves;
  for (const Contender& contender : comparison.contenders) {
    Curve& curve = curves.emplace_back();
    for (int i = kSamples; i >= 0; --i) {
      const double effort = last * std::pow(first / last, static_cast<double>(i) / kSamples);
      if (const auto cost = MeanCostAt(comparison, contender, effort))
        curve.push_back({effort, *cost});
    }
  }
  return curves;
}

Axes FitAxes(const std::vector<Curve>& curves) {
  Curve all;
  for (const Curve& curve : curves) all.insert(all.end(), curve.begin(), curve.end());
  if (all.empty()) return {};
  const auto [first, last] = std::ranges::minmax(all, {}, &Sample::effort);
  const auto [least, most] = std::ranges::minmax(all, {}, &Sample::cost);
  const double span = std::max({most.cost - least.cost, 0.01 * most.cost, 0.01});
  double tick = std::pow(10, std::floor(std::log10(span / 7)));
  for (const double factor : {2.0, 2.5, 2.0}) {
    if (span / tick > 7) tick *= factor;
  }
  return {
      .first_power = std::min(std::floor(std::log10(first.effort)), std::log10(last.effort) - 1),
      .last_power = std::log10(last.effort),
      .cost_tick = tick,
      .least_cost = std::max(0.0, tick * std::floor(least.cost / tick - 0.1)),
      .most_cost = tick * std::ceil(most.cost / tick + 0.1)};
}

std::string EffortLabel(int power, bool by_evaluations) {
  constexpr std::array<const char*, 7> kCounts = {"", "k", "M", "G", "T", "P", "E"};
  constexpr std::array<const char*, 3> kTimes = {"µs", "ms", "s"};
  const int above_least = by_evaluations ? power : power + 6;
  const int unit = std::clamp(above_least / 3, 0, by_evaluations ? 6 : 2);
  return ShowNumber(std::pow(10, above_least - 3 * unit)) +
         (by_evaluations ? kCounts[unit] : kTimes[unit]);
}

std::string Grid(const Axes& axes, bool by_evaluations) {
  constexpr absl::string_view kFaint = R"(stroke="#e2e2e2")";
  constexpr absl::string_view kCentred = R"(text-anchor="middle")";
  std::string svg;
  for (int power = static_cast<int>(std::ceil(axes.first_power)); power <= axes.last_power;
       ++power) {
    absl::StrAppend(
        &svg, Segment(axes.X(power), kTop, axes.X(power), kBottom, kFaint),
        Label(axes.X(power), kBottom + 20, EffortLabel(power, by_evaluations), kCentred));
  }
  for (int i = 0; i <= std::lround((axes.most_cost - axes.least_cost) / axes.cost_tick); ++i) {
    const double cost = axes.least_cost + i * axes.cost_tick;
    absl::StrAppend(&svg, Segment(kLeft, axes.Y(cost), kRight, axes.Y(cost), kFaint),
                    Label(kLeft - 8, axes.Y(cost) + 4, absl::StrCat(cost), R"(text-anchor="end")"));
  }
  return absl::StrCat(
      svg,
      Label((kLeft + kRight) / 2, kBottom + 44, by_evaluations ? "Evaluations" : "Time", kCentred),
      Label(-(kTop + kBottom) / 2, 20, "Cost",
            R"svg(text-anchor="middle" transform="rotate(-90)")svg"));
}

std::string Polyline(const Curve& curve, const Axes& axes, absl::string_view pen) {
  std::string points;
  for (const auto [effort, cost] : curve) {
    absl::StrAppendFormat(&points, "%.1f,%.1f ", axes.X(std::log10(effort)), axes.Y(cost));
  }
  return absl::StrCat(R"(<polyline fill="none" points=")", points, "\" ", pen, "/>\n");
}

}  // namespace

std::string ConvergenceChart(const Comparison& comparison) {
  const std::vector<Curve> curves = Curves(comparison);
  const Axes axes = FitAxes(curves);
  std::string svg = absl::StrCat(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="900" height="480" viewBox="0 0 900 480" )"
      R"(font-family="sans-serif" font-size="13" fill="#222">)"
      "\n<rect width=\"900\" height=\"480\" fill=\"#fff\"/>\n",
      Label(kLeft, 32, comparison.product, R"(font-size="18" font-weight="bold")"),
      Label(kLeft, 54,
            absl::StrCat("Cost of the best plan so far: the mean of ",
                         Counted(std::ssize(comparison.contenders.front().runs), "run"), " of ",
                         comparison.budget)),
      Grid(axes, comparison.by_evaluations));
  for (size_t i = 0; i < curves.size(); ++i) {
    const std::string pen = absl::StrCat(kPens[i % kPens.size()], R"( stroke-width="2")");
    const double y = kTop + 10 + 24 * static_cast<double>(i);
    const std::string end =
        curves[i].empty() ? "no plan" : absl::StrFormat("%.4g", curves[i].back().cost);
    absl::StrAppend(&svg, Polyline(curves[i], axes, pen),
                    Segment(kRight + 16, y, kRight + 52, y, pen),
                    Label(kRight + 58, y + 4, comparison.contenders[i].method),
                    Label(892, y + 4, end, R"(text-anchor="end")"));
  }
  return svg + "</svg>\n";
}

}  // namespace rejig::cli
