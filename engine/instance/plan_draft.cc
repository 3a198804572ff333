#include "engine/instance/plan_draft.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <utility>

#include "engine/base/times.h"

namespace rejig {
namespace {

// Drops the binary noise from sums of decimal weights: 8.4, not 8.400000000000002.
double Tidy(double value) {
  if (value == 0) return 0;
  const double scale = std::pow(10, std::min(300.0, 13 - std::ceil(std::log10(std::abs(value)))));
  return scale < 1 ? value : std::round(value * scale) / scale;
}

}  // namespace

PlanDraft::PlanDraft(const Problem& problem, absl::Time plan_time, v1::Plan& plan)
    : problem_(problem), prices_(problem.prices()), plan_(plan), placed_(problem.size()) {
  plan_.set_product_id(problem.product().id());
  *plan_.mutable_plan_time() = StampOf(plan_time);
  plan_.mutable_steps()->Reserve(problem.size());
}

v1::Step& PlanDraft::Append(Step step, bool waits, int old_predecessor) {
  const Vocabulary& names = problem_.vocabulary();
  const bool takes_tool = problem_.facts(step.part).takes_tool();
  if (!takes_tool) step.tool = last_.tool;
  if (!waits) impact_ += problem_.size() - plan_.steps_size();
  disruption_ += IsDisruption(last_.part, old_predecessor);
  Count(step);
  last_ = step;
  placed_[step.part] = 1;

  v1::Step& out = *plan_.add_steps();
  out.set_part_id(names.parts[step.part]);
  out.set_direction(names.directions[step.direction]);
  if (takes_tool) out.set_tool(names.tools[step.tool]);
  if (names.stations.size() > 0) out.set_station_id(names.stations[step.station]);
  return out;
}

void PlanDraft::Count(Step step) {
  station_cost_ += prices_.Station(step);
  if (last_.part == kNone) return;
  const std::vector<int>& connected = problem_.facts(step.part).connected;
  const auto support = std::ranges::find_if(connected, [&](int other) { return placed_[other]; });
  if (support != connected.end()) support_ += prices_.Strength(step.part, *support);
  const int strength = prices_.Strength(last_.part, step.part);
  adjacent_ += strength;
  changeover_cost_ +=
      prices_.Pair(last_.part, step.part) - (2 - strength) * prices_.adjacent_stability;
  const bool turns = last_.direction != step.direction;
  const bool moves = last_.station != step.station;
  turns_ += turns;
  setups_ += turns || moves;
  retools_ += last_.tool != kNone && last_.tool != step.tool;
  if (moves) transport_cost_ += prices_.Transport(last_.station, step.station);
}

// Beside a huge cost, the prices have rounded the small ones, so these come from the product
// itself.
void PlanDraft::RecountOwnCosts(v1::Score& score) const {
  const v1::Product& product = problem_.product();
  std::vector<int> follower(problem_.size(), kNone);
  std::map<std::pair<std::string, std::string>, int> trips;
  double stations = 0;
  const v1::Step* before = nullptr;
  for (const v1::Step& step : plan_.steps()) {
    const int part = problem_.FindPart(step.part_id());
    const auto& costs = product.parts(part).stations();
    if (costs.contains(step.station_id())) stations += costs.at(step.station_id());
    if (before != nullptr) follower[problem_.FindPart(before->part_id())] = part;
    if (before != nullptr && before->station_id() != step.station_id())
      ++trips[{before->station_id(), step.station_id()}];
    before = &step;
  }
  double transports = 0;
  for (const v1::Transport& trip : product.transports())
    transports += trip.cost() * trips[{trip.from(), trip.to()}];
  double changeovers = 0;
  for (const v1::Changeover& pair : product.changeovers()) {
    if (follower[problem_.FindPart(pair.from())] == problem_.FindPart(pair.to()))
      changeovers += pair.cost();
  }
  score.set_station_cost(stations);
  score.set_transport_cost(transports);
  score.set_changeover_cost(changeovers);
}

void PlanDraft::Finish(int workable_steps, Millis waited) && {
  v1::Score& score = *plan_.mutable_score();
  score.set_workable_steps(workable_steps);
  score.set_resource_impact_factor(impact_);
  score.set_adjacent_stability(adjacent_);
  score.set_support_stability(support_);
  score.set_direction_changes(turns_);
  score.set_tool_changes(retools_);
  score.set_setup_changes(setups_);
  score.set_station_cost(prices_.Unscaled(station_cost_));
  score.set_transport_cost(prices_.Unscaled(transport_cost_));
  score.set_changeover_cost(prices_.Unscaled(changeover_cost_));
  if (prices_.rounded) RecountOwnCosts(score);
  score.set_disruption(disruption_);
  score.set_waiting_seconds(static_cast<double>(waited) / 1000);

  const v1::Objective weights = ObjectiveOf(problem_.product());
  const double n = problem_.size();
  score.set_cost(Tidy(weights.resource_impact() * (n * (n + 1) / 2 - impact_) +
                      weights.adjacent_stability() * (2 * n - 2 - adjacent_) +
                      weights.support_stability() * (2 * n - 2 - support_) +
                      weights.direction_change() * turns_ + weights.tool_change() * retools_ +
                      weights.setup_change() * setups_ + weights.disruption() * disruption_ +
                      weights.waiting() * score.waiting_seconds() / 60 + score.station_cost() +
                      score.transport_cost() + score.changeover_cost()));
}

}  // namespace rejig
