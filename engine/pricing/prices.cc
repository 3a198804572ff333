#include "engine/pricing/prices.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace rejig {
namespace {

constexpr double kMillisPerMinute = 60'000;

// No plan of the product costs more.
double HighestCost(const v1::Product& product, const v1::Objective& weights) {
  double changeover = 0;
  double transport = 0;
  double station = 0;
  for (const auto& entry : product.changeovers()) changeover = std::max(changeover, entry.cost());
  for (const auto& entry : product.transports()) transport = std::max(transport, entry.cost());
  for (const v1::Part& part : product.parts()) {
    for (const auto& [id, cost] : part.stations()) station = std::max(station, cost);
  }
  const double n = product.parts_size();
  const double per_step = weights.resource_impact() * (n + 1) / 2 +
                          2 * (weights.adjacent_stability() + weights.support_stability()) +
                          weights.direction_change() + weights.tool_change() +
                          weights.setup_change() + weights.disruption() + changeover + transport +
                          station;
  return n * per_step + weights.waiting() * kPricedTime / kMillisPerMinute;
}

}  // namespace

v1::Objective ObjectiveOf(const v1::Product& product) {
  v1::Objective weights = product.objective();
  if (!product.has_objective()) {
    weights.set_resource_impact(0.6);
    weights.set_adjacent_stability(0.2);
    weights.set_direction_change(0.2);
    weights.set_tool_change(0.2);
  }
  if (!weights.has_disruption()) weights.set_disruption(0.1);
  if (!weights.has_waiting()) weights.set_waiting(1);
  if (!weights.has_lateness()) weights.set_lateness(10);
  return weights;
}

Prices::Prices(const v1::Product& product, const Vocabulary& vocabulary)
    : parts_(product.parts_size()), stations_(std::max(1, vocabulary.stations.size())) {
  v1::Objective weights = ObjectiveOf(product);
  if (product.max_parallel_steps() <= 1) {
    const double per_second = weights.waiting() / 60;
    weights.set_tool_change(weights.tool_change() + per_second * product.tool_change_seconds());
    weights.set_direction_change(weights.direction_change() +
                                 per_second * product.direction_change_seconds());
  }
  const Cost ceiling = (Cost{1} << 60) / (parts_ + 1);
  // A power of ten keeps decimal weights whole. Past 10^12, doubles would not.
  const double room = static_cast<double>(ceiling) / 2 / (HighestCost(product, weights) + 1e-9);
  scale_ = std::pow(10, std::min(12.0, std::floor(std::log10(room))));
  lost_step = weights.weighted_only() ? 0 : ceiling;

  resource_impact = Take(weights.resource_impact());
  adjacent_stability = Take(weights.adjacent_stability());
  support_stability = Take(weights.support_stability());
  direction_change = Take(weights.direction_change());
  tool_change = Take(weights.tool_change());
  setup_change = Take(weights.setup_change());
  waiting_per_milli = weights.waiting() * scale_ / kMillisPerMinute;
  TakePairs(product, vocabulary);
  TakeStations(product, vocabulary);
  const Cost without_disruption = grain;
  disruption = Take(weights.disruption());
  // The search adds 1 for each wait, to break ties in favour of resources that are up.
  const bool errors_vanish = parts_ * (parts_ + 16.0) / scale_ < 1e-6;
  rounded = !errors_vanish && !exact;
  exact = errors_vanish || (exact && (grain == 0 || grain > parts_));
  grain = without_disruption;
}

Cost Prices::Scaled(double cost) const { return std::llround(cost * scale_); }

Cost Prices::Take(double cost) {
  const Cost scaled = Scaled(cost);
  if (std::abs(Unscaled(scaled) - cost) > 1e-14 * cost) exact = false;
  grain = std::gcd(grain, scaled);
  return scaled;
}

void Prices::TakePairs(const v1::Product& product, const Vocabulary& vocabulary) {
  const auto index = [&](const std::string& from, const std::string& to) {
    return vocabulary.parts.Find(from) * parts_ + vocabulary.parts.Find(to);
  };
  strengths_.resize(static_cast<size_t>(parts_) * parts_);
  for (const v1::Connection& connection : product.connections()) {
    const uint8_t strength = connection.kind() == v1::CONNECTION_KIND_STABLE ? 2 : 1;
    strengths_[index(connection.a(), connection.b())] = strength;
    strengths_[index(connection.b(), connection.a())] = strength;
  }
  constexpr int kMostDenseParts = 2048;
  if (!product.changeovers().empty() && parts_ <= kMostDenseParts) {
    dense_pairs_.reserve(strengths_.size());
    for (const int strength : strengths_) {
      dense_pairs_.push_back((2 - strength) * adjacent_stability);
    }
  }
  for (const v1::Changeover& changeover : product.changeovers()) {
    const int at = index(changeover.from(), changeover.to());
    if (dense_pairs_.empty()) {
      sparse_changeovers_[at] = Take(changeover.cost());
    } else {
      dense_pairs_[at] = (2 - strengths_[at]) * adjacent_stability + Take(changeover.cost());
    }
  }
}

void Prices::TakeStations(const v1::Product& product, const Vocabulary& vocabulary) {
  transports_.resize(static_cast<size_t>(stations_) * stations_);
  for (const v1::Transport& transport : product.transports()) {
    const int from = vocabulary.stations.Find(transport.from());
    const int to = vocabulary.stations.Find(transport.to());
    if (from != kNone && to != kNone) transports_[from * stations_ + to] = Take(transport.cost());
  }
  station_costs_.resize(static_cast<size_t>(parts_) * stations_);
  for (int part = 0; part < parts_; ++part) {
    for (const auto& [station, cost] : product.parts(part).stations()) {
      station_costs_[part * stations_ + vocabulary.stations.Find(station)] = Take(cost);
    }
  }
}

Cost Prices::SparseChangeover(int index) const {
  const auto entry = sparse_changeovers_.find(index);
  return entry == sparse_changeovers_.end() ? 0 : entry->second;
}

}  // namespace rejig
