#include "engine/checker/roster.h"

#include <algorithm>

namespace rejig {

Roster::Roster(const Situation& situation) : situation_(situation) {
  for (const auto& [id, state] : situation.resources) {
    for (const std::string& skill : state.skills) holders_[skill].push_back(id);
  }
  for (auto& [skill, holders] : holders_) {
    if (situation.resources.contains(skill)) holders.push_back(skill);
  }
}

// Plans reckon in whole milliseconds from their start, and see a century ahead.
absl::Time Roster::OnGrid(absl::Time time) const {
  const absl::Duration ahead = std::min(time - situation_.start, absl::Hours(24 * 36'500));
  return situation_.start + absl::Ceil(ahead, absl::Milliseconds(1));
}

bool Roster::IsThere(const std::string& id, std::optional<absl::Time> moment,
                     absl::Duration duration) const {
  const auto found = situation_.resources.find(id);
  if (found == situation_.resources.end()) return true;
  if (found->second.down) return false;
  return !moment || std::ranges::none_of(found->second.absences, [&](const Absence& absence) {
    const absl::Time last = absence.blocks_overlap
                                ? std::max(*moment, *moment + duration - absl::Milliseconds(1))
                                : *moment;
    return absence.from <= last && *moment < absence.until &&
           std::max(OnGrid(absence.from), *moment) < OnGrid(absence.until);
  });
}

bool Roster::Fill(const std::string& skill, const Demand& demand, std::optional<absl::Time> moment,
                  Jobs& jobs, std::vector<std::string>& asked) const {
  for (const std::string& holder : holders_.at(skill)) {
    if (std::ranges::count(asked, holder) > 0 || !IsThere(holder, moment, demand.duration))
      continue;
    asked.push_back(holder);
    const auto job = jobs.find(holder);
    if (job == jobs.end() ||
        (job->second != nullptr && Fill(*job->second, demand, moment, jobs, asked))) {
      jobs[holder] = &skill;
      return true;
    }
  }
  return false;
}

bool Roster::IsMet(const Demand& demand, std::optional<absl::Time> moment) const {
  for (const std::string& id : demand.equipment) {
    if (!IsThere(id, moment, demand.duration)) return false;
  }
  // A resource that is needed by id already has a job, and cannot be moved to a skill.
  Jobs jobs;
  for (const std::string& need : demand.needs) {
    if (holders_.contains(need)) continue;
    if (!IsThere(need, moment, demand.duration)) return false;
    if (!holders_.empty()) jobs[need] = nullptr;
  }
  return std::ranges::all_of(demand.needs, [&](const std::string& need) {
    std::vector<std::string> asked;
    return !holders_.contains(need) || Fill(need, demand, moment, jobs, asked);
  });
}

absl::Time Roster::FirstMet(const Demand& demand, absl::Time moment) const {
  if (IsMet(demand, moment)) return moment;
  // A wait can only end when an absence does.
  std::vector<absl::Time> returns;
  const auto add_returns = [&](const std::string& id) {
    const auto found = situation_.resources.find(id);
    if (found == situation_.resources.end()) return;
    for (const Absence& absence : found->second.absences) {
      if (absence.until > moment) returns.push_back(OnGrid(absence.until));
    }
  };
  std::ranges::for_each(demand.equipment, add_returns);
  for (const std::string& need : demand.needs) {
    add_returns(need);
    if (holders_.contains(need)) std::ranges::for_each(holders_.at(need), add_returns);
  }
  std::ranges::sort(returns);
  const auto met = std::ranges::find_if(returns, [&](absl::Time at) { return IsMet(demand, at); });
  return met == returns.end() ? absl::InfiniteFuture() : *met;
}

bool Roster::CanServe(const Demand& demand, std::optional<absl::Time> moment,
                      const std::vector<std::pair<std::string, std::string>>& holders) const {
  std::vector<std::string> open = demand.needs;
  std::vector<std::string> busy;
  std::ranges::copy_if(demand.needs, std::back_inserter(busy),
                       [&](const std::string& need) { return !holders_.contains(need); });
  for (const auto& [skill, holder] : holders) {
    const auto need = std::ranges::find(open, skill);
    if (need == open.end() || !holders_.contains(skill) ||
        std::ranges::count(holders_.at(skill), holder) == 0 ||
        std::ranges::count(busy, holder) > 0 || !IsThere(holder, moment, demand.duration)) {
      return false;
    }
    open.erase(need);
    busy.push_back(holder);
  }
  return busy.size() == demand.needs.size() || !IsMet(demand, moment);
}

}  // namespace rejig
