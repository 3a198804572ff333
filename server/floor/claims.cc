#include "server/floor/claims.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "engine/base/faults.h"
#include "server/floor/presence.h"
#include "server/floor/readiness.h"

namespace rejig {
namespace {

using Ids = std::vector<std::string>;

// The ids, with the planned one moved to the front.
Ids Preferring(Ids ids, const std::string& planned) {
  std::ranges::stable_partition(ids, [&](const std::string& id) { return id == planned; });
  return ids;
}

// Empty if the part takes none.
Ids ToolsFor(const Problem& problem, const Fitting& wish, const v1::Step& planned) {
  if (!wish.tool.empty()) return {wish.tool};
  const auto& tools = problem.product().parts(problem.FindPart(wish.part_id)).tools();
  return Preferring({tools.begin(), tools.end()}, planned.tool());
}

// Empty if the product names none.
Ids StationsFor(const Problem& problem, const Fitting& wish, const v1::Step& planned) {
  if (!wish.station_id.empty()) return {wish.station_id};
  const Names& names = problem.vocabulary().stations;
  if (names.size() == 0) return {};
  return Preferring(names.Of(problem.facts(problem.FindPart(wish.part_id)).stations),
                    planned.station_id());
}

// Gathers a step's resources, and everything that stands in the way.
class Crew {
 public:
  Crew(const Floor& floor, const OrderRecord& order, absl::Time now)
      : floor_(floor), order_(order), now_(now) {}

  // Takes the first candidate that is free. Empty if none is, or there are no candidates.
  std::string TakeOneOf(const Ids& candidates) {
    for (const std::string& id : candidates) {
      if (!IsFree(id)) continue;
      if (std::ranges::count(taken_, id) == 0) taken_.push_back(id);
      return id;
    }
    for (const std::string& id : candidates) Complain(id);
    return "";
  }

  // Finds one holder for each skill, leaving out resources that the step needs by id. Those in
  // `wished` get places first, and may later be moved to other places, but never dropped.
  void Staff(const Ids& skills, const Ids& wished, const v1::Step& planned, v1::Step& step) {
    auto job = planned.assignments().begin();
    for (const std::string& skill : skills) {
      const bool is_planned = job != planned.assignments().end() && job->need() == skill;
      candidates_.push_back(
          Preferring(floor_.CandidatesFor(skill), is_planned ? job++->resource_id() : ""));
    }
    chosen_.resize(skills.size());
    for (const std::string& id : wished) {
      std::vector<char> tried(skills.size());
      if (std::ranges::count(taken_, id) + std::ranges::count(chosen_, id) > 0) continue;
      Complain(id);
      if (!Seat(id, tried))
        complaints_.push_back(MakeReason(v1::REASON_KIND_NO_PLACE,
                                         "it has no place for " + Quoted(id), {.resources = {id}}));
    }
    for (size_t i = 0; i < skills.size(); ++i) {
      Ids asked = taken_;
      if (!chosen_[i].empty() || Recruit(i, asked)) continue;
      complaints_.push_back(MakeReason(v1::REASON_KIND_NOBODY_FREE,
                                       "nobody is free for " + Quoted(skills[i]),
                                       {.resources = {skills[i]}}));
      for (const std::string& id : candidates_[i]) Complain(id);
    }
    for (size_t i = 0; i < skills.size(); ++i) {
      v1::Assignment& assignment = *step.add_assignments();
      assignment.set_need(skills[i]);
      assignment.set_resource_id(chosen_[i]);
      taken_.push_back(chosen_[i]);
    }
  }

  const Ids& taken() const { return taken_; }

  absl::Status Refusal(const std::string& part_id) const {
    return complaints_.empty() ? absl::OkStatus() : CannotStart(part_id, complaints_);
  }

 private:
  bool IsFull(const std::string& id) const {
    const ResourceRecord* record = floor_.FindResource(id);
    // A product that uses none of the schedule's fields has no limit at an undeclared station, as
    // in version 1.
    const int capacity = floor_.ProductOf(order_).problem->needs_schedule() ? floor_.CapacityOf(id)
                         : record != nullptr ? record->resource().capacity()
                                             : 0;
    return capacity > 0 && !floor_.IsHeldBy(id, order_.order().id()) &&
           std::ssize(floor_.UsersOf(id)) >= capacity;
  }

  bool IsFree(const std::string& id) const {
    return !IsFull(id) && WhereaboutsOf(floor_.FindResource(id), now_).there();
  }

  bool Seat(const std::string& id, std::vector<char>& tried) {
    for (size_t job = 0; job < chosen_.size(); ++job) {
      if (tried[job] || std::ranges::count(candidates_[job], id) == 0) continue;
      tried[job] = 1;
      if (!chosen_[job].empty() && !Seat(chosen_[job], tried)) continue;
      chosen_[job] = id;
      return true;
    }
    return false;
  }

  bool Recruit(size_t job, Ids& asked) {
    for (const std::string& id : candidates_[job]) {
      if (std::ranges::count(asked, id) > 0 || !IsFree(id)) continue;
      asked.push_back(id);
      const auto other = std::ranges::find(chosen_, id);
      if (other != chosen_.end() && !Recruit(other - chosen_.begin(), asked)) continue;
      chosen_[job] = id;
      return true;
    }
    return false;
  }

  void Complain(const std::string& id) {
    constexpr size_t kMostComplaints = 20;
    if (IsFree(id) || complaints_.size() >= kMostComplaints) return;
    if (!IsFull(id)) return complaints_.push_back(DescribeAbsence(*floor_.FindResource(id), now_));
    complaints_.push_back(DescribeUsers(id, floor_.UsersOf(id)));
  }

  const Floor& floor_;
  const OrderRecord& order_;
  const absl::Time now_;
  Ids taken_;
  // For each skill that is needed.
  std::vector<Ids> candidates_;
  Ids chosen_;
  Reasons complaints_;
};

}  // namespace

absl::StatusOr<StepRecord> ClaimResources(const Floor& floor, const OrderRecord& order,
                                          const Fitting& wish, const Ids& holders,
                                          const v1::Step& planned, absl::Time now) {
  const Problem& problem = *floor.ProductOf(order).problem;
  StepRecord record;
  v1::Step& step = *record.mutable_step();
  Crew crew(floor, order, now);
  Ids skills;
  for (const std::string& need : problem.product().parts(problem.FindPart(wish.part_id)).needs()) {
    if (floor.HoldersOf(need).empty()) {
      crew.TakeOneOf({need});
    } else {
      skills.push_back(need);
    }
  }
  for (const v1::Hold& hold : problem.product().holds()) {
    if (hold.from() == wish.part_id) crew.TakeOneOf({hold.resource_id()});
  }
  crew.Staff(skills, holders, planned, step);
  step.set_tool(crew.TakeOneOf(ToolsFor(problem, wish, planned)));
  step.set_station_id(crew.TakeOneOf(StationsFor(problem, wish, planned)));
  if (problem.vocabulary().stations.size() == 0) crew.TakeOneOf({order.order().station_id()});
  if (absl::Status refusal = crew.Refusal(wish.part_id); !refusal.ok()) return refusal;
  record.mutable_claims()->Add(crew.taken().begin(), crew.taken().end());
  return record;
}

StepRecord AssumeResources(const Problem& problem, const Fitting& wish, const v1::Step& planned) {
  const auto first = [](const Ids& ids) { return ids.empty() ? "" : ids.front(); };
  StepRecord record;
  record.mutable_step()->set_tool(first(ToolsFor(problem, wish, planned)));
  record.mutable_step()->set_station_id(first(StationsFor(problem, wish, planned)));
  return record;
}

v1::Reason DescribeUsers(const std::string& resource_id, const std::vector<v1::StepRef>& users) {
  ReasonValues values{.resources = {resource_id}};
  std::vector<std::string> texts;
  for (const v1::StepRef& user : users) {
    values.orders.push_back(user.order_id());
    values.parts.push_back(user.part_id());
    texts.push_back(absl::StrCat("order ", Quoted(user.order_id()), " (part ",
                                 Quoted(user.part_id()), ", station ", Quoted(user.station_id()),
                                 ")"));
  }
  return MakeReason(
      v1::REASON_KIND_RESOURCE_TAKEN,
      absl::StrCat(Quoted(resource_id), " is held by ", absl::StrJoin(texts, " and ")), values);
}

}  // namespace rejig
