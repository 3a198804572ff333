#ifndef REJIG_ENGINE_PRICING_TERMS_H_
#define REJIG_ENGINE_PRICING_TERMS_H_

#include <algorithm>
#include <cmath>
#include <tuple>

#include "engine/pricing/charge.h"
#include "engine/pricing/connections.h"
#include "engine/product/vocabulary.h"
#include "rejig/v1/plan.pb.h"
#include "rejig/v1/product.pb.h"

// The terms of a sequence's cost, each defined once for every search and for the plan's Score. The
// checker has its own definitions, in engine/checker/score.cc.
//
// A term is built from a TermSource, puts its total into the Score with `Write`, and says what a
// step costs with one of these. No charge may be negative.
//
//   Charge OfStep(Step step)              the step's own part and choices
//   Charge OfParts(int from, int to)      which part directly follows which
//   Charge OfChoices(Step from, Step to)  how the choices of two neighbours differ
//
// Such a term is local, and is priced everywhere once it is in AllTerms. Where a part takes no
// tool, its step has the tool that is in hand, or kNone if none has been taken yet.

namespace rejig {

struct TermSource {
  const v1::Product& product;
  const Vocabulary& names;
  const Connections& connections;
  // With every default filled in.
  const v1::Objective& weights;

  // The cost of the time that a change of tool or direction takes. Where steps run one at a time,
  // that time delays the finish. A Score does not count the delay, but the searches must.
  double CostOfChangeTime(double seconds) const {
    return product.max_parallel_steps() <= 1 ? weights.waiting() / 60 * seconds : 0;
  }
};

inline bool ChangesDirection(Step from, Step to) { return from.direction != to.direction; }
inline bool ChangesStation(Step from, Step to) { return from.station != to.station; }
// Taking the first tool is no change.
inline bool ChangesTool(Step from, Step to) {
  return from.tool != to.tool && from.tool != kNone && to.tool != kNone;
}

class StationCost : public TabledTerm {
 public:
  explicit StationCost(const TermSource& source)
      : TabledTerm(source.names.parts.size(), source.names.stations.size()) {
    for (int part = 0; part < source.product.parts_size(); ++part) {
      for (const auto& [station, cost] : source.product.parts(part).stations())
        Set(part, source.names.stations.Find(station), cost);
    }
  }
  Charge OfStep(Step step) const { return At(step.part, step.station); }
  static void Write(double total, v1::Score& score) { score.set_station_cost(total); }
};

class ChangeoverCost : public TabledTerm {
 public:
  explicit ChangeoverCost(const TermSource& source)
      : TabledTerm(source.product.changeovers(), source.names.parts) {}
  Charge OfParts(int from, int to) const { return At(from, to); }
  static void Write(double total, v1::Score& score) { score.set_changeover_cost(total); }
};

// The base of both stability terms. They charge for the strength that is lacking, while the Score
// shows the strength that is present.
class StabilityTerm : public WeightedTerm {
 protected:
  StabilityTerm(const TermSource& source, double weight)
      : WeightedTerm(weight, Connections::kFullStrength),
        connections_(source.connections),
        most_(Connections::kFullStrength * (source.product.parts_size() - 1)) {}

  const Connections& connections() const { return connections_; }
  Charge Lacking(int strength) const { return Times(Connections::kFullStrength - strength); }
  int Present(double lacking) const { return most_ - static_cast<int>(lacking); }

 private:
  const Connections& connections_;
  int most_;
};

class AdjacentStability : public StabilityTerm {
 public:
  explicit AdjacentStability(const TermSource& source)
      : StabilityTerm(source, source.weights.adjacent_stability()) {}
  Charge OfParts(int from, int to) const { return Lacking(connections().Strength(from, to)); }
  void Write(double total, v1::Score& score) const { score.set_adjacent_stability(Present(total)); }
};

class DirectionChange : public WeightedTerm {
 public:
  explicit DirectionChange(const TermSource& source)
      : WeightedTerm(source.weights.direction_change(), 1,
                     source.CostOfChangeTime(source.product.direction_change_seconds())) {}
  Charge OfChoices(Step from, Step to) const { return Times(ChangesDirection(from, to)); }
  static void Write(double total, v1::Score& score) { score.set_direction_changes(total); }
};

class ToolChange : public WeightedTerm {
 public:
  explicit ToolChange(const TermSource& source)
      : WeightedTerm(source.weights.tool_change(), 1,
                     source.CostOfChangeTime(source.product.tool_change_seconds())) {}
  Charge OfChoices(Step from, Step to) const { return Times(ChangesTool(from, to)); }
  static void Write(double total, v1::Score& score) { score.set_tool_changes(total); }
};

class SetupChange : public WeightedTerm {
 public:
  explicit SetupChange(const TermSource& source) : WeightedTerm(source.weights.setup_change()) {}
  Charge OfChoices(Step from, Step to) const {
    return Times(ChangesDirection(from, to) || ChangesStation(from, to));
  }
  static void Write(double total, v1::Score& score) { score.set_setup_changes(total); }
};

class TransportCost : public TabledTerm {
 public:
  explicit TransportCost(const TermSource& source)
      : TabledTerm(source.product.transports(), source.names.stations) {}
  Charge OfChoices(Step from, Step to) const {
    return ChangesStation(from, to) ? At(from.station, to.station) : Charge();
  }
  static void Write(double total, v1::Score& score) { score.set_transport_cost(total); }
};

class ToolChangeCost : public TabledTerm {
 public:
  explicit ToolChangeCost(const TermSource& source)
      : TabledTerm(source.product.tool_change_costs(), source.names.tools) {}
  Charge OfChoices(Step from, Step to) const {
    return !IsFree() && ChangesTool(from, to) ? At(from.tool, to.tool) : Charge();
  }
  static void Write(double total, v1::Score& score) { score.set_tool_change_cost(total); }
};

class DirectionChangeCost : public TabledTerm {
 public:
  explicit DirectionChangeCost(const TermSource& source)
      : TabledTerm(source.product.direction_change_costs(), source.names.directions) {}
  Charge OfChoices(Step from, Step to) const {
    return !IsFree() && ChangesDirection(from, to) ? At(from.direction, to.direction) : Charge();
  }
  static void Write(double total, v1::Score& score) { score.set_direction_change_cost(total); }
};

// The last four terms are not local: they depend on more than a step and its neighbour. Code that
// prices whole sequences has to call each of them by name.

// The very first part can have no support, and a Score does not count that against it.
class SupportStability : public StabilityTerm {
 public:
  explicit SupportStability(const TermSource& source)
      : StabilityTerm(source, source.weights.support_stability()) {}
  template <typename IsPlaced>
  Charge Of(int part, IsPlaced is_placed) const {
    for (const int other : connections().Of(part)) {
      if (is_placed(other)) return Lacking(connections().Strength(part, other));
    }
    return OfUnsupported();
  }
  Charge OfUnsupported() const { return Lacking(0); }
  void Write(double total, v1::Score& score) const { score.set_support_stability(Present(total)); }
};

// The old predecessor of a part that was not among the previous plan's steps left. Such a part
// never counts as disrupted.
inline constexpr int kNotPlanned = -2;

class Disruption : public WeightedTerm {
 public:
  explicit Disruption(const TermSource& source) : WeightedTerm(source.weights.disruption()) {}
  Charge Of(int predecessor, int old_predecessor) const {
    return Times(old_predecessor != predecessor && old_predecessor != kNotPlanned);
  }
  static void Write(double total, v1::Score& score) { score.set_disruption(total); }
};

// A step that waits for an outage or a hold is charged once for itself and once for each step after
// it. The Score shows the opposite: the charge if every step waited, less the actual charge.
class ResourceImpact : public WeightedTerm {
 public:
  explicit ResourceImpact(const TermSource& source)
      : WeightedTerm(source.weights.resource_impact(), (source.product.parts_size() + 1) / 2.0),
        parts_(source.product.parts_size()) {}
  // The charge for a step that waits, with `position` parts before it.
  Charge Of(int position) const { return Times(parts_ - position); }
  void Write(double total, v1::Score& score) const {
    const int if_none_waits = parts_ * (parts_ + 1) / 2;
    score.set_resource_impact_factor(if_none_waits - static_cast<int>(total));
  }

 private:
  int parts_;
};

// Waiting beyond this moment costs nothing more, which keeps every sum bounded.
inline constexpr Millis kPricedTime = Millis{400} * 24 * 3600 * 1000;

// Charges for waits with a known end. The amount of its Charge is in seconds.
class Waiting {
 public:
  explicit Waiting(const TermSource& source) : per_minute_(source.weights.waiting()) {}
  double weight() const { return per_minute_ / 60; }
  bool IsFree() const { return per_minute_ == 0; }
  double Highest(int /*steps*/) const { return per_minute_ * kPricedTime / kMillisPerMinute; }
  void Rescale(const Scale& scale) { per_milli_ = per_minute_ * scale.factor() / kMillisPerMinute; }
  // The charge for standing still between two moments.
  Charge Of(Millis from, Millis until) const {
    const Millis priced = std::min(until, kPricedTime) - std::min(from, kPricedTime);
    return {static_cast<double>(until - from) / 1000,
            std::llround(static_cast<double>(priced) * per_milli_)};
  }
  static void Write(double total, v1::Score& score) { score.set_waiting_seconds(total); }

 private:
  static constexpr double kMillisPerMinute = 60'000;

  double per_minute_;
  double per_milli_ = 0;
};

using AllTerms =
    std::tuple<StationCost, ChangeoverCost, AdjacentStability, DirectionChange, ToolChange,
               SetupChange, TransportCost, ToolChangeCost, DirectionChangeCost, SupportStability,
               Disruption, ResourceImpact, Waiting>;

}  // namespace rejig

#endif  // REJIG_ENGINE_PRICING_TERMS_H_
