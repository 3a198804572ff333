#include "engine/model/plan_writer.h"

#include <cmath>
#include <map>
#include <string>
#include <utility>

namespace rejig {
namespace {

void SetTime(absl::Time time, google::protobuf::Timestamp& stamp) {
  stamp.set_seconds(absl::ToUnixSeconds(time));
  stamp.set_nanos(
      static_cast<int>(absl::ToInt64Nanoseconds(time - absl::FromUnixSeconds(stamp.seconds()))));
}

// Drops the binary noise from sums of decimal weights: 8.4, not 8.400000000000002.
double Tidy(double value) {
  if (value == 0) return 0;
  const double scale = std::pow(10, std::min(300.0, 13 - std::ceil(std::log10(std::abs(value)))));
  return scale < 1 ? value : std::round(value * scale) / scale;
}

class PlanWriter {
 public:
  explicit PlanWriter(const Instance& instance)
      : instance_(instance),
        problem_(instance.problem()),
        prices_(instance.prices()),
        situation_(instance.situation()),
        placed_(problem_.size()) {}

  v1::Plan Write(const Sequence& sequence) && {
    plan_.set_product_id(problem_.product().id());
    SetTime(situation_.start, *plan_.mutable_plan_time());
    plan_.mutable_steps()->Reserve(problem_.size());
    for (const Step step : instance_.BestEntry(sequence).fixed) {
      const bool done = plan_.steps_size() < std::ssize(situation_.done);
      Append(step, /*waits=*/false).set_state(done ? v1::STEP_STATE_DONE : v1::STEP_STATE_RUNNING);
    }
    workable_ = static_cast<int>(situation_.running.size());
    for (const Step step : sequence) AppendPlanned(step, step == sequence.front());
    if (!stalled_) SetTime(At(clock_), *plan_.mutable_planned_finish_time());
    WriteScore();
    return std::move(plan_);
  }

 private:
  absl::Time At(Millis moment) const { return situation_.start + absl::Milliseconds(moment); }

  void AppendPlanned(Step step, bool first) {
    const Availability& availability = instance_.availability();
    const bool down = availability.IsDown(step);
    const Millis could_start = stalled_ ? kEventually : clock_;
    stalled_ = stalled_ || down;
    const Millis start = stalled_ ? kEventually : availability.EarliestStart(step, clock_);
    const bool waits = down || start > could_start;

    v1::Step& out = Append(step, waits);
    const v1::StepState ready = first ? v1::STEP_STATE_NEXT : v1::STEP_STATE_QUEUED;
    out.set_state(waits ? v1::STEP_STATE_WAITING : ready);
    out.set_held(situation_.held.contains(out.part_id()));
    if (waits) {
      for (std::string& id : availability.StaffAt(step, could_start).lacking) {
        out.add_waiting_for(std::move(id));
      }
    }
    for (auto& [need, holder] : availability.StaffAt(step, start).holders) {
      v1::Assignment& assignment = *out.add_assignments();
      assignment.set_need(std::move(need));
      assignment.set_resource_id(std::move(holder));
    }
    if (stalled_) return;
    ++workable_;
    waited_ += start - clock_;
    out.set_waiting_seconds(static_cast<double>(start - clock_) / 1000);
    clock_ = start + availability.duration(step.part);
    SetTime(At(start), *out.mutable_planned_start_time());
    SetTime(At(clock_), *out.mutable_planned_finish_time());
  }

  v1::Step& Append(Step step, bool waits) {
    const Vocabulary& names = problem_.vocabulary();
    const bool takes_tool = problem_.facts(step.part).takes_tool();
    if (!takes_tool) step.tool = last_.tool;
    if (!waits) impact_ += problem_.size() - plan_.steps_size();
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

  void Count(Step step) {
    disruption_ += instance_.Disrupts(last_.part, step.part);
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
  void RecountOwnCosts(v1::Score& score) const {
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

  void WriteScore() {
    v1::Score& score = *plan_.mutable_score();
    score.set_workable_steps(workable_);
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
    score.set_waiting_seconds(static_cast<double>(waited_) / 1000);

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

  const Instance& instance_;
  const Problem& problem_;
  const Prices& prices_;
  const Situation& situation_;
  v1::Plan plan_;
  std::vector<char> placed_;
  Step last_;
  Millis clock_ = 0;
  bool stalled_ = false;

  int workable_ = 0;
  int impact_ = 0;
  int adjacent_ = 0;
  int support_ = 0;
  int turns_ = 0;
  int retools_ = 0;
  int setups_ = 0;
  int disruption_ = 0;
  Cost station_cost_ = 0;
  Cost transport_cost_ = 0;
  Cost changeover_cost_ = 0;
  Millis waited_ = 0;
};

}  // namespace

v1::Plan WritePlan(const Instance& instance, const Sequence& sequence) {
  return PlanWriter(instance).Write(sequence);
}

}  // namespace rejig
