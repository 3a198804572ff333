// The half of Shop that ties what products name to the floor's resources.

#include <algorithm>
#include <ranges>
#include <string>

#include "engine/schedule/matching.h"
#include "engine/schedule/shop.h"

namespace rejig::schedule {

int Shop::AddResource(const std::string& id) {
  const int resource = names_->Add(id);
  if (resource < std::ssize(facts_)) return resource;
  const auto facts = state_.resources.find(id);
  facts_.push_back(facts == state_.resources.end() ? nullptr : &facts->second);
  return attendance_.Add(facts_.back() != nullptr ? *facts_.back() : ResourceFacts());
}

int Shop::CrewFor(const std::vector<int>& skills) {
  const auto [entry, added] = crews_by_skills_.try_emplace(skills, crews_.size());
  if (!added) return entry->second;
  Crew& crew = crews_.emplace_back(Crew{.skills = skills});
  absl::btree_set<int> holders;
  for (const int skill : skills) {
    holders.insert(holders_by_skill_[skill].begin(), holders_by_skill_[skill].end());
  }
  // Holders who are down with no known end need never be tried.
  std::ranges::copy_if(holders, std::back_inserter(crew.holders),
                       [&](int holder) { return !attendance_.IsDown(holder); });
  return entry->second;
}

void Shop::BindRouting(Routing& routing) {
  const Problem& problem = *routing.problem;
  const Vocabulary& names = problem.vocabulary();
  for (int i = 0; i < names.tools.size(); ++i) routing.tools.push_back(AddResource(names.tools[i]));
  for (int i = 0; i < names.stations.size(); ++i) {
    routing.stations.push_back(AddResource(names.stations[i]));
  }
  std::vector<int> skill_of_need;
  std::vector<int> resource_of_need;
  for (int i = 0; i < names.needs.size(); ++i) {
    skill_of_need.push_back(skills_.Find(names.needs[i]));
    resource_of_need.push_back(skill_of_need.back() == kNone ? AddResource(names.needs[i]) : kNone);
  }
  const auto add_need = [&](Operation& operation, int resource) {
    if (std::ranges::count(operation.needs, resource) == 0) operation.needs.push_back(resource);
    operation.down |= attendance_.IsDown(resource);
  };
  std::vector<int> skills;
  for (int part = 0; part < problem.size(); ++part) {
    Operation& operation = routing.operations[part];
    skills.clear();
    for (const int need : problem.facts(part).needs) {
      if (skill_of_need[need] != kNone) {
        skills.push_back(skill_of_need[need]);
      } else {
        add_need(operation, resource_of_need[need]);
      }
    }
    operation.first_holder = routing.holder_count;
    routing.holder_count += static_cast<int>(skills.size());
    if (!skills.empty()) operation.crew = CrewFor(skills);

    const auto& consumes = problem.product().parts(part).consumes();
    if (consumes.empty()) continue;
    // A protobuf map iterates differently from run to run, but one seed must always give one plan.
    for (const auto& [id, quantity] :
         absl::btree_map<std::string, double>(consumes.begin(), consumes.end())) {
      if (Millionths(quantity) == 0) continue;
      operation.consumes.push_back({AddResource(id), Millionths(quantity)});
      operation.down |= attendance_.IsDown(operation.consumes.back().pool);
    }
  }
  for (const v1::Hold& stated : problem.product().holds()) {
    const int index = static_cast<int>(routing.holds.size());
    const HoldSpan hold = routing.holds.emplace_back(HoldSpan{AddResource(stated.resource_id()),
                                                              problem.FindPart(stated.from()),
                                                              problem.FindPart(stated.until())});
    // A unit cannot be put in a fixture that is away.
    add_need(routing.operations[hold.from], hold.resource);
    routing.operations[hold.from].takes_holds.push_back(index);
    routing.operations[hold.until].ends_holds.push_back(index);
  }
}

// Sorts each crew's holders, and marks the operations that cannot be staffed by those who are up.
void Shop::RankHolders() {
  std::vector<double> work(skills_.size());
  for (const Unit& unit : units_) {
    for (const int part : unit.left) {
      const Operation& operation = unit.routing->operations[part];
      if (operation.crew == kNone) continue;
      for (const int skill : crews_[operation.crew].skills) work[skill] += operation.work + 1;
    }
  }
  // How much work would come to each holder, if every skill's were shared out evenly.
  std::vector<double> demand(names_->size());
  std::vector<std::vector<char>> holds(skills_.size(), std::vector<char>(names_->size()));
  for (int skill = 0; skill < skills_.size(); ++skill) {
    for (const int holder : holders_by_skill_[skill]) {
      demand[holder] += work[skill] / static_cast<double>(holders_by_skill_[skill].size());
      holds[skill][holder] = 1;
    }
  }
  for (Crew& crew : crews_) {
    std::ranges::stable_sort(crew.holders, {}, [&](int holder) { return demand[holder]; });
    for (const int holder : crew.holders) {
      const bool same =
          !crew.ranks.empty() && demand[holder] == demand[crew.holders[crew.ranks.size() - 1]];
      crew.ranks.push_back(same ? crew.ranks.back() : static_cast<int>(crew.ranks.size()));
      for (const int skill : crew.skills) crew.qualified.push_back(holds[skill][holder]);
      crew.mixed_hours |= attendance_.HoursOf(holder) != attendance_.HoursOf(crew.holders[0]);
    }
    crew.uniform = std::ranges::count(crew.qualified, 0) == 0;
  }

  Matching matching;
  for (Routing& routing : routings_) {
    for (Operation& operation : routing.operations) {
      if (operation.crew == kNone) continue;
      const Crew& crew = crews_[operation.crew];
      matching.Begin(crew);
      for (int i = 0; i < std::ssize(crew.holders) && !matching.complete(); ++i) {
        if (std::ranges::count(operation.needs, crew.holders[i]) == 0) matching.Add(i);
      }
      operation.down |= !matching.complete();
    }
  }
  AddSparingCrews(work);
}

// `work` is by skill.
void Shop::AddSparingCrews(const std::vector<double>& work) {
  // A skill is scarce if its work per holder is at least this share of the highest of any skill.
  constexpr double kScarce = 0.7;
  std::vector<double> loads;
  for (int skill = 0; skill < skills_.size(); ++skill) {
    const auto up = std::ranges::count_if(holders_by_skill_[skill],
                                          [&](int holder) { return !attendance_.IsDown(holder); });
    loads.push_back(up > 0 ? work[skill] / static_cast<double>(up) : 0);
  }
  const double most = loads.empty() ? 0 : std::ranges::max(loads);
  Matching matching;
  for (size_t index = 0, count = crews_.size(); index < count; ++index) {
    Crew sparing = crews_[index];
    for (int i = static_cast<int>(sparing.holders.size()) - 1; i >= 0; --i) {
      const auto keeps_busy = [&](int skill) {
        const std::vector<int>& holders = holders_by_skill_[skill];
        return loads[skill] >= kScarce * most && holders.size() < crews_[index].holders.size() &&
               std::ranges::count(sparing.skills, skill) == 0 &&
               std::ranges::count(holders, sparing.holders[i]) > 0;
      };
      if (std::ranges::none_of(std::views::iota(0, skills_.size()), keeps_busy)) continue;
      sparing.holders.erase(sparing.holders.begin() + i);
      sparing.ranks.erase(sparing.ranks.begin() + i);
      const auto row = sparing.qualified.begin() + i * sparing.size();
      sparing.qualified.erase(row, row + sparing.size());
    }
    matching.Begin(sparing);
    for (int i = 0; i < std::ssize(sparing.holders) && !matching.complete(); ++i) matching.Add(i);
    if (!matching.complete() || sparing.holders.size() == crews_[index].holders.size()) continue;
    crews_[index].sparing = static_cast<int>(crews_.size());
    crews_.push_back(std::move(sparing));
  }
}

}  // namespace rejig::schedule
