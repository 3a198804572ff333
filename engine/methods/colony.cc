#include "engine/methods/colony.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace rejig::methods {
namespace {

constexpr double kChangeGuide = 0.2;

// Draws an index, with a chance in proportion to its weight.
size_t Spin(const std::vector<double>& weights, Random& random) {
  double rest = random.Unit() * std::accumulate(weights.begin(), weights.end(), 0.0);
  size_t index = 0;
  for (; index + 1 < weights.size() && rest >= weights[index]; ++index) rest -= weights[index];
  return index;
}

}  // namespace

Colony::Colony(const MethodSettings& settings, MethodRun& run)
    : run_(run),
      alpha_(settings.Real("alpha")),
      turn_factor_(std::pow(kChangeGuide, settings.Real("beta"))),
      retool_factor_(std::pow(kChangeGuide, settings.Real("mu"))),
      retention_(1 - settings.Real("evaporation")),
      ground_(settings.Real("pheromone")),
      trails_(run.rules().parts.size() + 1) {}

Permutation Colony::Walk() {
  Assembly unit(run_.rules());
  Step last = run_.instance().starting_points().front().cursor.last;
  std::vector<int> untried;
  std::vector<double> weights;
  for (bool placed = true; placed;) {
    untried = unit.ready();
    weights.clear();
    for (const int part : untried) weights.push_back(Weight(last, part, unit));
    placed = false;
    while (!placed && !untried.empty() && run_.meter().Spend(std::ssize(untried))) {
      const size_t drawn = Spin(weights, run_.random());
      placed = unit.TryToPlace(untried[drawn]);
      if (placed) last = Follow(last, untried[drawn], unit);
      untried[drawn] = untried.back();
      untried.pop_back();
      weights[drawn] = weights.back();
      weights.pop_back();
    }
  }
  return std::ssize(unit.permutation()) == run_.size() ? unit.permutation()
                                                       : run_.Mend(unit.Completed(run_.random()));
}

void Colony::Deposit(const std::vector<Scored<Permutation>>& permutations) {
  for (const Scored<Permutation>& permutation : permutations)
    best_ = std::min(best_, permutation.fitness.cost);
  // Leave out the penalty that an outage costs even the best permutation, or all would deposit
  // about the same amount.
  const Cost unavoidable = run_.instance().PenaltyIn(best_);
  for (const auto& [permutation, fitness] : permutations) {
    const double amount = static_cast<double>(best_ - unavoidable + 1) /
                          static_cast<double>(fitness.cost - unavoidable + 1);
    int last = run_.instance().starting_points().front().cursor.last.part;
    for (const int part : permutation) trails_[std::exchange(last, part) + 1][part] += amount;
  }
}

void Colony::Evaporate() {
  ground_ *= retention_;
  for (auto& trail : trails_) {
    for (auto& [part, amount] : trail) amount *= retention_;
  }
}

double Colony::Weight(Step last, int part, const Assembly& unit) const {
  // A trace of pheromone, so that direction and tool still guide the ant once all has evaporated.
  constexpr double kTrace = 1e-20;
  const auto& trail = trails_[last.part + 1];
  const auto laid = trail.find(part);
  const double pheromone = kTrace + ground_ + (laid == trail.end() ? 0 : laid->second);
  return (alpha_ == 1 ? pheromone : std::pow(pheromone, alpha_)) *
         (KeepsDirection(last, part, unit) ? 1 : turn_factor_) *
         (KeepsTool(last, part) ? 1 : retool_factor_);
}

Step Colony::Follow(Step last, int part, const Assembly& unit) {
  Step step = MakeStep(part, last.direction, last.tool);
  if (last.part == kNone || !KeepsDirection(last, part, unit)) {
    const std::vector<Path>& paths = run_.rules().parts[part].paths;
    int path = 0;
    do {
      path = run_.random().Below(static_cast<int>(paths.size()));
    } while (!unit.IsClear(part, path));
    step.direction = static_cast<int16_t>(paths[path].direction);
  }
  if (last.tool == kNone || !KeepsTool(last, part)) {
    step.tool = static_cast<int16_t>(run_.random().Pick(run_.instance().tools(part)));
  }
  return step;
}

bool Colony::KeepsDirection(Step last, int part, const Assembly& unit) const {
  if (last.part == kNone) return true;
  const PartRules& rules = run_.rules().parts[part];
  const Path* path = rules.PathAlong(last.direction);
  return path != nullptr && unit.IsClear(part, static_cast<int>(path - rules.paths.data()));
}

bool Colony::KeepsTool(Step last, int part) const {
  const std::vector<int>& tools = run_.instance().tools(part);
  return last.tool == kNone || tools[0] == kNone || std::ranges::count(tools, last.tool) > 0;
}

}  // namespace rejig::methods
