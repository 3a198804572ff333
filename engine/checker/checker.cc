#include "engine/checker/checker.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "engine/checker/roster.h"
#include "engine/checker/score.h"

namespace rejig {
namespace {

using absl::StrCat;

bool Includes(const google::protobuf::RepeatedPtrField<std::string>& ids, const std::string& id) {
  return std::find(ids.begin(), ids.end(), id) != ids.end();
}

bool Keeps(const v1::Step& step, const Fitting& fitting) {
  const auto keeps = [](const std::string& made, const std::string& fixed) {
    return fixed.empty() || made == fixed;
  };
  return step.part_id() == fitting.part_id && keeps(step.direction(), fitting.direction) &&
         keeps(step.tool(), fitting.tool) && keeps(step.station_id(), fitting.station_id);
}

// Walks a plan once, noting the rules that it breaks and what it says wrongly of its steps.
class Judge {
 public:
  Judge(const v1::Product& product, const Situation& situation, const v1::Plan& plan,
        bool follows_clock = true)
      : product_(product), situation_(situation), plan_(plan), roster_(situation) {
    parts_.reserve(product.parts_size());
    positions_.reserve(product.parts_size());
    for (const v1::Part& part : product.parts()) {
      parts_[part.id()] = &part;
      for (const auto& [station, cost] : part.stations()) stations_.insert(station);
    }
    if (!HoldsEveryPartOnce()) return;
    for (index_ = 0; index_ < plan.steps_size(); ++index_) {
      const v1::Step& step = plan.steps(index_);
      const v1::Part& part = *parts_.at(step.part_id());
      CheckChoices(step, part);
      if (index_ < std::ssize(situation.done) + std::ssize(situation.running)) {
        CheckFixed(step);
      } else {
        CheckRules(step, part);
        if (follows_clock) FollowClock(step, part);
      }
    }
    if (follows_clock) verdict.score = TallyScore(product, situation, plan, positions_, waits_);
  }

  Verdict verdict;
  std::vector<v1::Fault> misstatements;

 private:
  v1::Fault FaultHere(const std::string& cause) const {
    return MakeFault(StrCat("steps[", index_, "]"),
                     StrCat("part ", Quoted(plan_.steps(index_).part_id()), " ", cause));
  }
  void Broken(const std::string& cause) { verdict.faults.push_back(FaultHere(cause)); }
  void Expect(bool truthful, const char* field) {
    if (!truthful) misstatements.push_back(FaultHere(StrCat("has the wrong ", field)));
  }
  bool IsEarlier(const std::string& id) const { return positions_.at(id) < index_; }

  bool HoldsEveryPartOnce() {
    for (index_ = 0; index_ < plan_.steps_size(); ++index_) {
      const std::string& id = plan_.steps(index_).part_id();
      if (!parts_.contains(id)) {
        Broken("is not in the product");
      } else if (!positions_.try_emplace(id, index_).second) {
        Broken("is fitted twice");
      }
    }
    for (const v1::Part& part : product_.parts()) {
      if (positions_.contains(part.id())) continue;
      verdict.faults.push_back(
          MakeFault("steps", StrCat("part ", Quoted(part.id()), " is missing")));
    }
    return verdict.faults.empty();
  }

  void CheckChoices(const v1::Step& step, const v1::Part& part) {
    const std::string& way = step.direction();
    const auto& ways = part.directions().empty() ? product_.directions() : part.directions();
    const bool is_axis =
        way.size() == 2 && (way[0] == '+' || way[0] == '-') && way[1] >= 'x' && way[1] <= 'z';
    if (!(ways.empty() ? is_axis : Includes(ways, way))) Broken("has no direction " + Quoted(way));
    if (!(part.tools().empty() ? step.tool().empty() : Includes(part.tools(), step.tool()))) {
      Broken("has no tool " + Quoted(step.tool()));
    }
    const std::string& station = step.station_id();
    const bool any_will_do = stations_.empty() ? station.empty() : stations_.contains(station);
    if (!(part.stations().empty() ? any_will_do : part.stations().contains(station))) {
      Broken("has no station " + Quoted(station));
    }
  }

  void CheckFixed(const v1::Step& step) {
    const bool done = index_ < std::ssize(situation_.done);
    const Fitting& fact =
        done ? situation_.done[index_] : situation_.running[index_ - situation_.done.size()];
    if (!Keeps(step, fact)) {
      Broken(StrCat("stands where ", Quoted(fact.part_id), done ? " was done" : " is running",
                    ", or differs from how"));
    }
    Expect(step.state() == (done ? v1::STEP_STATE_DONE : v1::STEP_STATE_RUNNING), "state");
    waits_.workable_steps += !done;
  }

  void CheckRules(const v1::Step& step, const v1::Part& part) {
    if (index_ == 0 && !product_.base_part().empty() && part.id() != product_.base_part()) {
      Broken(StrCat("is first, but ", Quoted(product_.base_part()), " is the base part"));
    }
    if (IsFirstUnstarted() && situation_.next && !Keeps(step, *situation_.next)) {
      Broken(StrCat("is next, but ", Quoted(situation_.next->part_id), " is pinned"));
    }
    for (const std::string& id : part.after()) {
      if (!IsEarlier(id)) Broken("must come after " + Quoted(id));
    }
    const auto in_place = [&](const v1::LocatingGroup& group) {
      return std::ranges::all_of(group.parts(), [&](const auto& id) { return IsEarlier(id); });
    };
    if (!part.located_by().empty() && std::ranges::none_of(part.located_by(), in_place)) {
      Broken("has none of its locating groups in place");
    }
    for (const v1::Obstruction& obstruction : part.obstructions()) {
      if (obstruction.direction() != step.direction()) continue;
      for (const std::string& id : obstruction.parts()) {
        if (!IsEarlier(id)) continue;
        Broken(StrCat("is obstructed along ", Escaped(step.direction()), " by ", Quoted(id)));
      }
    }
  }

  bool IsFirstUnstarted() const {
    return index_ == std::ssize(situation_.done) + std::ssize(situation_.running);
  }

  Roster::Demand DemandOf(const v1::Step& step, const v1::Part& part) const {
    const auto remaining = situation_.remaining.find(part.id());
    const double seconds = remaining == situation_.remaining.end()
                               ? part.duration_seconds()
                               : absl::ToDoubleSeconds(remaining->second);
    return {
        .needs = {part.needs().begin(), part.needs().end()},
        .equipment = {step.tool(), stations_.empty() ? situation_.station_id : step.station_id()},
        .duration = absl::Milliseconds(std::llround(seconds * 1000))};
  }

  void FollowClock(const v1::Step& step, const v1::Part& part) {
    const Roster::Demand demand = DemandOf(step, part);
    const bool lacks = !roster_.IsMet(demand, clock_);
    const bool held = situation_.held.contains(part.id());
    if (held || (lacks && !roster_.IsMet(demand, std::nullopt))) clock_.reset();
    if (clock_) {
      const absl::Time start = roster_.FirstMet(demand, *clock_);
      waits_.with_known_end += start - *clock_;
      ++waits_.workable_steps;
      clock_ = start;
    }
    if (lacks || held) waits_.positions.push_back(index_);

    const v1::StepState ready = IsFirstUnstarted() ? v1::STEP_STATE_NEXT : v1::STEP_STATE_QUEUED;
    Expect(step.state() == (lacks || held ? v1::STEP_STATE_WAITING : ready), "state");
    Expect(step.waiting_for().empty() != lacks, "waitingFor");
    const absl::Time stated = absl::FromUnixSeconds(step.planned_start_time().seconds()) +
                              absl::Nanoseconds(step.planned_start_time().nanos());
    // A Timestamp drops the quarters of a nanosecond that an absl::Time can hold.
    Expect(clock_ ? absl::AbsDuration(stated - *clock_) < absl::Nanoseconds(1)
                  : !step.has_planned_start_time(),
           "plannedStartTime");
    std::vector<std::pair<std::string, std::string>> holders;
    for (const v1::Assignment& a : step.assignments())
      holders.emplace_back(a.need(), a.resource_id());
    Expect(roster_.CanServe(demand, clock_, holders), "assignments");
    if (clock_) *clock_ += demand.duration;
  }

  const v1::Product& product_;
  const Situation& situation_;
  const v1::Plan& plan_;
  const Roster roster_;
  absl::flat_hash_map<absl::string_view, const v1::Part*> parts_;
  absl::flat_hash_set<absl::string_view> stations_;
  Positions positions_;
  Waits waits_;
  int index_ = 0;
  // Unset once the walk has passed a wait with no known end.
  std::optional<absl::Time> clock_ = situation_.start;
};

}  // namespace

Verdict JudgePlan(const v1::Product& product, const Situation& situation, const v1::Plan& plan) {
  return Judge(product, situation, plan).verdict;
}

std::vector<v1::Fault> FindBrokenRules(const v1::Product& product, const Situation& situation,
                                       const v1::Plan& plan) {
  return Judge(product, situation, plan, /*follows_clock=*/false).verdict.faults;
}

absl::Status CheckPlan(const v1::Product& product, const Situation& situation,
                       const v1::Plan& plan) {
  Judge judge(product, situation, plan);
  if (!judge.verdict.faults.empty()) return FaultsToStatus(judge.verdict.faults);
  for (v1::Fault& fault : CompareScores(plan.score(), judge.verdict.score)) {
    judge.misstatements.push_back(std::move(fault));
  }
  return FaultsToStatus(judge.misstatements);
}

}  // namespace rejig
