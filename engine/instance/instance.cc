#include "engine/instance/instance.h"

#include <numeric>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "engine/base/status_macros.h"
#include "engine/instance/trellis.h"

namespace rejig {
namespace {

// The steps that agree with `wish`. Obstructions are ignored, because done work is a fact.
std::vector<Step> OptionsGranting(const Problem& problem, Step wish) {
  std::vector<Step> options;
  for (const Path& path : problem.rules().parts[wish.part].paths) {
    for (const int tool : problem.facts(wish.part).tools) {
      for (const int station : problem.facts(wish.part).stations) {
        const Step option = MakeStep(wish.part, path.direction, tool, station);
        if (Grants(option, wish)) options.push_back(option);
      }
    }
  }
  return options;
}

}  // namespace

absl::StatusOr<Step> ReadFitting(const Problem& problem, const Fitting& fitting) {
  const Vocabulary& names = problem.vocabulary();
  const int part = problem.FindPart(fitting.part_id);
  if (part == kNone) {
    return absl::InvalidArgumentError("the product has no part " + Quoted(fitting.part_id));
  }
  const Step wish =
      MakeStep(part, names.directions.Find(fitting.direction), names.tools.Find(fitting.tool),
               names.stations.Find(fitting.station_id));
  const auto refuse = [&](const char* what, const std::string& choice) {
    return absl::InvalidArgumentError(
        absl::StrCat("part ", Quoted(fitting.part_id), " has no ", what, " ", Quoted(choice)));
  };
  const PartFacts& facts = problem.facts(part);
  if (!fitting.direction.empty() &&
      problem.rules().parts[part].PathAlong(wish.direction) == nullptr) {
    return refuse("direction", fitting.direction);
  }
  if (!fitting.tool.empty() &&
      (wish.tool == kNone || std::ranges::count(facts.tools, wish.tool) == 0)) {
    return refuse("tool", fitting.tool);
  }
  if (!fitting.station_id.empty() && std::ranges::count(facts.stations, wish.station) == 0) {
    return refuse("station", fitting.station_id);
  }
  return wish;
}

Fitting FittingOf(const Problem& problem, Step step) {
  const Vocabulary& names = problem.vocabulary();
  return {names.parts[step.part], names.directions[step.direction],
          problem.facts(step.part).takes_tool() ? names.tools[step.tool] : "",
          names.stations.size() > 0 ? names.stations[step.station] : ""};
}

Instance::Instance(const Problem& problem, const Situation& situation)
    : problem_(problem),
      situation_(situation),
      prices_(problem.prices()),
      availability_(problem, situation),
      is_fixed_(problem.size()),
      old_predecessor_(problem.size(), kNotPlanned),
      exact_(prices_.exact()) {}

absl::StatusOr<Instance> Instance::Create(const Problem& problem, const Situation& situation) {
  Instance instance(problem, situation);
  instance.ReadPrevious();
  REJIG_ASSIGN_OR_RETURN(const std::vector<int> fixed, instance.ReadFixed());
  REJIG_RETURN_IF_ERROR(instance.ReadNext(fixed));
  std::erase_if(instance.previous_, [&](Step step) { return instance.is_fixed_[step.part]; });
  return instance;
}

void Instance::ReadPrevious() {
  const Vocabulary& names = problem_.vocabulary();
  int predecessor = kNone;
  for (const Fitting& fitting : situation_.previous) {
    const int part = problem_.FindPart(fitting.part_id);
    if (part == kNone) {
      predecessor = problem_.size();  // The part is gone, so use an index that matches no part.
      continue;
    }
    if (old_predecessor_[part] == kNotPlanned) {
      previous_.push_back(MakeStep(part, names.directions.Find(fitting.direction),
                                   names.tools.Find(fitting.tool),
                                   std::max(0, names.stations.Find(fitting.station_id))));
    }
    old_predecessor_[part] = std::exchange(predecessor, part);
  }
}

absl::StatusOr<std::vector<int>> Instance::ReadFixed() {
  std::vector<int> fixed;
  Trellis trellis;
  // Every step is charged for the support that it lacks. The first step can have no support, so its
  // charge is refunded here.
  trellis.AddStart({}, -prices_.term<SupportStability>().OfUnsupported().cost);
  for (const std::vector<Fitting>* fittings : {&situation_.done, &situation_.running}) {
    for (const Fitting& fitting : *fittings) {
      REJIG_ASSIGN_OR_RETURN(const Step wish, ReadFitting(problem_, fitting));
      if (is_fixed_[wish.part]) {
        return absl::InvalidArgumentError(
            absl::StrCat("part ", Quoted(fitting.part_id), " is listed as done twice"));
      }
      if (fittings == &situation_.done) old_predecessor_[wish.part] = kNotPlanned;
      const Cost support = Support(wish.part, [](int) { return false; });
      trellis.Extend(OptionsGranting(problem_, wish),
                     [&](Cursor& cursor, Step step) { return support + Move(cursor, step); });
      is_fixed_[wish.part] = 1;
      fixed.push_back(wish.part);
    }
  }
  for (const Trellis::Label& end : trellis.ends()) {
    starting_points_.push_back({trellis.StepsTo(end), end.cursor, end.cost});
  }
  exact_ = exact_ && trellis.exhaustive();
  return fixed;
}

absl::Status Instance::ReadNext(const std::vector<int>& fixed) {
  const int base = fixed.empty() ? problem_.base_part() : kNone;
  if (!situation_.next) {
    rules_ = RulesLeft(problem_.rules(), fixed, base);
    return absl::OkStatus();
  }
  REJIG_ASSIGN_OR_RETURN(const Step wish, ReadFitting(problem_, *situation_.next));
  const auto refuse = [&](const char* why) {
    return absl::FailedPreconditionError(
        absl::StrCat("part ", Quoted(situation_.next->part_id), " cannot be next: ", why));
  };
  if (is_fixed_[wish.part]) return refuse("it is already started or done");
  if (base != kNone && base != wish.part) return refuse("the base part comes first");
  rules_ = RulesLeft(problem_.rules(), fixed, wish.part);
  PartRules& own = rules_.parts[wish.part];
  if (!own.IsReady([](int) { return false; })) return refuse("other parts come before it");
  if (wish.direction != kNone) {
    std::erase_if(own.paths, [&](const Path& path) { return path.direction != wish.direction; });
    IndexRules(rules_);
  }
  pinned_ = wish.part;
  pinned_facts_ = problem_.facts(pinned_);
  if (wish.tool != kNone) pinned_facts_.tools = {wish.tool};
  if (wish.station != kNone) pinned_facts_.stations = {wish.station};
  return absl::OkStatus();
}

void Instance::DropIdleDirections() {
  // Under these terms one direction is as good as another, and staying with one costs nothing.
  constexpr TermSet kUnderstood =
      kTerms<StationCost, ChangeoverCost, AdjacentStability, DirectionChange, ToolChange,
             SetupChange, TransportCost, SupportStability, Disruption, ResourceImpact, Waiting>;
  if (!prices_.UsesOnly(kUnderstood)) return;
  std::vector<int> clear_for(problem_.vocabulary().directions.size());
  for (const int part : rules_.left) {
    for (const Path& path : rules_.parts[part].paths) {
      clear_for[path.direction] += path.obstructors.empty();
    }
  }
  const auto has_equal_along = [&](const StartingPoint& point, int direction) {
    Cursor turned = point.cursor;
    turned.last.direction = static_cast<int16_t>(direction);
    return point.fixed.empty() ||
           std::ranges::any_of(starting_points_, [&](const StartingPoint& other) {
             return other.cursor == turned && other.cost <= point.cost;
           });
  };
  for (int direction = 0; direction < std::ssize(clear_for); ++direction) {
    if (clear_for[direction] < size() ||
        !std::ranges::all_of(
            starting_points_,
            [&](const StartingPoint& point) { return has_equal_along(point, direction); })) {
      continue;
    }
    for (const int part : rules_.left) rules_.parts[part].paths = {{.direction = direction}};
    IndexRules(rules_);
    return;
  }
}

bool Instance::MustWait(int part) const {
  for (const int tool : tools(part)) {
    for (const int station : stations(part)) {
      if (!availability_.IsDown(MakeStep(part, 0, tool, station))) return false;
    }
  }
  return true;
}

Cost Instance::Move(Cursor& cursor, Step step) const {
  if (!problem_.facts(step.part).takes_tool()) step.tool = cursor.last.tool;
  const Cost cost = Arc(cursor.last, step) + prices_.OfStep(step);
  cursor.last = step;
  ++cursor.position;
  return cost;
}

Cost Instance::Advance(Cursor& cursor, Step step) const {
  Cost cost = 0;
  if (availability_.IsDown(step)) {
    cost += Wait(cursor.position);
    cursor.stalled = true;
    cursor.clock = 0;
  } else if (availability_.timed() && !cursor.stalled) {
    const Millis start = availability_.EarliestStart(step, cursor.clock);
    cost += WaitUntil(cursor.position, cursor.clock, start);
    cursor.clock = start + availability_.duration(step.part);
  }
  return cost + Move(cursor, step) + (cursor.stalled ? prices_.lost_step_penalty() : 0);
}

const StartingPoint& Instance::BestStartingPoint(const Sequence& sequence) const {
  // Starting points differ in their last choices, which matter only up to the first step that takes
  // a tool.
  const auto cost_from = [&](const StartingPoint& point) {
    Cursor cursor = point.cursor;
    Cost cost = point.cost;
    for (const Step step : sequence) {
      cost += Move(cursor, step);
      if (problem_.facts(step.part).takes_tool()) break;
    }
    return cost;
  };
  return starting_points_.size() == 1 ? starting_points_[0]
                                      : *std::ranges::min_element(starting_points_, {}, cost_from);
}

Cost Instance::Evaluate(const Sequence& sequence) const {
  static_assert(
      kAllTerms == (kLocalTerms | kTerms<SupportStability, Disruption, ResourceImpact, Waiting>),
      "Instance has to price each term that is not local");
  const StartingPoint& point = BestStartingPoint(sequence);
  Cursor cursor = point.cursor;
  Cost cost = point.cost;
  for (const Step step : sequence) cost += Advance(cursor, step);
  if (!prices_.term<SupportStability>().IsFree()) {
    std::vector<char> placed(problem_.size());
    for (const Step step : sequence) {
      cost += Support(step.part, [&](int other) { return placed[other]; });
      placed[step.part] = 1;
    }
  }
  return cost;
}

Cost Instance::CeilingToBeat(Cost cost) const {
  if (availability_.timed()) return cost - 1;
  const Cost grain =
      std::gcd(prices_.grain(), previous_.empty() ? 0 : prices_.term<Disruption>().price());
  return cost - std::max<Cost>(1, grain - size());
}

double Instance::PlanCost(Cost cost) const { return prices_.Unscaled(cost - PenaltyIn(cost)); }

Cost Instance::PenaltyIn(Cost cost) const {
  return prices_.lost_step_penalty() == 0 ? 0 : cost - cost % prices_.lost_step_penalty();
}

int Instance::WorkableSteps(const Sequence& sequence) const {
  const auto stall =
      std::ranges::find_if(sequence, [&](Step step) { return availability_.IsDown(step); });
  return static_cast<int>(std::ssize(situation_.running) + (stall - sequence.begin()));
}

}  // namespace rejig
