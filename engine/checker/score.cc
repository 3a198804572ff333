#include "engine/checker/score.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"

namespace rejig {
namespace {

template <typename T>
T Sum(const std::vector<T>& values) {
  return std::accumulate(values.begin(), values.end(), T{});
}

void TallyStability(const v1::Product& product, const Positions& positions, v1::Score& score) {
  std::vector<int> adjacent(positions.size());
  std::vector<int> support(positions.size());
  for (const v1::Connection& connection : product.connections()) {
    const int a = positions.at(connection.a());
    const int b = positions.at(connection.b());
    const int strength = connection.kind() == v1::CONNECTION_KIND_STABLE ? 2 : 1;
    const int later = std::max(a, b);
    support[later] = std::max(support[later], strength);
    if (std::abs(a - b) == 1) adjacent[later] = strength;
  }
  score.set_adjacent_stability(Sum(adjacent));
  score.set_support_stability(Sum(support));
}

class PairCosts {
 public:
  template <typename Pairs>
  explicit PairCosts(const Pairs& pairs) {
    for (const auto& pair : pairs) costs_[{pair.from(), pair.to()}] = pair.cost();
  }

  // A pair that is not listed is free.
  double Of(absl::string_view from, absl::string_view to) const {
    if (costs_.empty()) return 0;
    const auto cost = costs_.find({from, to});
    return cost == costs_.end() ? 0 : cost->second;
  }

 private:
  absl::flat_hash_map<std::pair<absl::string_view, absl::string_view>, double> costs_;
};

void TallyChanges(const v1::Product& product, const v1::Plan& plan, v1::Score& score) {
  const PairCosts tool_costs(product.tool_change_costs());
  const PairCosts direction_costs(product.direction_change_costs());
  absl::string_view in_hand;
  const v1::Step* last = nullptr;
  for (const v1::Step& step : plan.steps()) {
    if (!step.tool().empty() && !in_hand.empty() && in_hand != step.tool()) {
      score.set_tool_changes(score.tool_changes() + 1);
      score.set_tool_change_cost(score.tool_change_cost() + tool_costs.Of(in_hand, step.tool()));
    }
    if (!step.tool().empty()) in_hand = step.tool();
    const bool turns = last != nullptr && last->direction() != step.direction();
    const bool moves = last != nullptr && last->station_id() != step.station_id();
    if (turns) {
      score.set_direction_changes(score.direction_changes() + 1);
      score.set_direction_change_cost(score.direction_change_cost() +
                                      direction_costs.Of(last->direction(), step.direction()));
    }
    score.set_setup_changes(score.setup_changes() + (turns || moves));
    last = &step;
  }
}

void TallyCosts(const v1::Product& product, const v1::Plan& plan, const Positions& positions,
                v1::Score& score) {
  for (const v1::Part& part : product.parts()) {
    const auto cost = part.stations().find(plan.steps(positions.at(part.id())).station_id());
    if (cost != part.stations().end()) score.set_station_cost(score.station_cost() + cost->second);
  }

  const PairCosts transports(product.transports());
  for (int i = 1; i < plan.steps_size(); ++i) {
    const std::string& from = plan.steps(i - 1).station_id();
    const std::string& to = plan.steps(i).station_id();
    if (from != to) score.set_transport_cost(score.transport_cost() + transports.Of(from, to));
  }

  // A full matrix lists each `from` many times in a row, so look it up only when it changes.
  std::vector<double> changeovers(positions.size());
  const std::string* from = nullptr;
  int next = 0;
  for (const v1::Changeover& changeover : product.changeovers()) {
    if (from == nullptr || *from != changeover.from()) {
      from = &changeover.from();
      next = positions.at(*from) + 1;
    }
    if (next < plan.steps_size() && plan.steps(next).part_id() == changeover.to()) {
      changeovers[next] = changeover.cost();
    }
  }
  score.set_changeover_cost(Sum(changeovers));
}

int CountDisruption(const Situation& situation, const v1::Plan& plan) {
  absl::flat_hash_map<absl::string_view, absl::string_view> followed;
  followed.reserve(situation.previous.size());
  absl::string_view last;
  for (const Fitting& old : situation.previous)
    followed[old.part_id] = std::exchange(last, old.part_id);
  int count = 0;
  for (int i = static_cast<int>(situation.done.size()); i < plan.steps_size(); ++i) {
    const auto old = followed.find(plan.steps(i).part_id());
    const absl::string_view now = i == 0 ? absl::string_view() : plan.steps(i - 1).part_id();
    count += old != followed.end() && old->second != now;
  }
  return count;
}

double Weigh(const v1::Product& product, const v1::Score& score) {
  const v1::Objective& given = product.objective();
  const auto weight = [&](double value, double usual) {
    return product.has_objective() ? value : usual;
  };
  const double n = product.parts_size();
  return weight(given.resource_impact(), 0.6) * (n * (n + 1) / 2 - score.resource_impact_factor()) +
         weight(given.adjacent_stability(), 0.2) * (2 * n - 2 - score.adjacent_stability()) +
         given.support_stability() * (2 * n - 2 - score.support_stability()) +
         weight(given.direction_change(), 0.2) * score.direction_changes() +
         weight(given.tool_change(), 0.2) * score.tool_changes() +
         given.setup_change() * score.setup_changes() + score.station_cost() +
         score.transport_cost() + score.changeover_cost() + score.tool_change_cost() +
         score.direction_change_cost() +
         (given.has_disruption() ? given.disruption() : 0.1) * score.disruption() +
         (given.has_waiting() ? given.waiting() : 1) * score.waiting_seconds() / 60;
}

}  // namespace

v1::Score TallyScore(const v1::Product& product, const Situation& situation, const v1::Plan& plan,
                     const Positions& positions, const Waits& waits) {
  v1::Score score;
  const int n = plan.steps_size();
  int impact = n * (n + 1) / 2;
  for (const int position : waits.positions) impact -= n - position;
  score.set_resource_impact_factor(impact);
  score.set_workable_steps(waits.workable_steps);
  score.set_waiting_seconds(absl::ToDoubleSeconds(waits.with_known_end));
  TallyStability(product, positions, score);
  TallyChanges(product, plan, score);
  TallyCosts(product, plan, positions, score);
  score.set_disruption(CountDisruption(situation, plan));
  score.set_cost(Weigh(product, score));
  return score;
}

std::vector<v1::Fault> CompareScores(const v1::Score& stated, const v1::Score& truth) {
  const google::protobuf::Reflection& reflection = *v1::Score::GetReflection();
  std::vector<v1::Fault> faults;
  for (int i = 0; i < v1::Score::descriptor()->field_count(); ++i) {
    const google::protobuf::FieldDescriptor* field = v1::Score::descriptor()->field(i);
    const auto value = [&](const v1::Score& score) {
      return field->cpp_type() == google::protobuf::FieldDescriptor::CPPTYPE_DOUBLE
                 ? reflection.GetDouble(score, field)
                 : reflection.GetInt32(score, field);
    };
    if (std::abs(value(stated) - value(truth)) <= 1e-6 + 1e-9 * std::abs(value(truth))) continue;
    faults.push_back(MakeFault("score." + field->json_name(),
                               absl::StrCat("it says ", value(stated), ", but is ", value(truth))));
  }
  return faults;
}

}  // namespace rejig
