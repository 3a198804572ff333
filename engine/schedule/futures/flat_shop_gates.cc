// The part of FlatShop that decides what the 64 gates stand for: zones and skills first, and then
// the resources that most steps need.

#include <algorithm>
#include <utility>

#include "engine/schedule/futures/flat_shop.h"

namespace rejig::futures {
namespace {

constexpr int kMostZoneGates = 20;
constexpr int kMostGatesOfSkill = 4;

// AssignZoneGates and AssignSkillGates return the number of the next free gate.
int AssignZoneGates(FlatShop& flat) {
  int next = 0;
  for (const FlatUnit& unit : flat.units) {
    const int zones = std::min<int>(kMostZoneGates, std::ssize(unit.source->routing->zones));
    for (int zone = 0; zone < zones; ++zone) {
      flat.zone_gates |= flat.pools[unit.source->first_zone + zone].gate = BitOf(zone);
    }
    next = std::max(next, zones);
  }
  return next;
}

int AssignSkillGates(int next, FlatShop& flat) {
  for (const schedule::Crew& crew : flat.crews) {
    for (const int index : crew.skills) {
      FlatSkill& skill = flat.skills[index];
      const auto places =
          std::min<ptrdiff_t>(kMostGatesOfSkill, std::ranges::count(crew.skills, index));
      while (std::ssize(skill.gates) < places)
        skill.all_gates |= skill.gates.emplace_back(BitOf(next++));
    }
  }
  return next;
}

void AssignResourceGates(int next, FlatShop& flat) {
  // A resource with a capacity is busy far more often than it is down, so it gains more from a
  // gate.
  constexpr int kWeightOfCapacity = 8;
  std::vector<int> users(flat.resource_count);
  for (const FlatStep& step : flat.steps) {
    for (const Share share : step.takes) {
      if (share.pool < flat.resource_count && share.amount > 0) ++users[share.pool];
    }
    if (const int tool = flat.OnlyToolOf(step); tool != kNone) ++users[tool];
  }
  for (const FlatUnit& unit : flat.units) {
    // A unit's station needs no gate, as it is tested before any of the unit's steps. A held
    // resource must have none, as it stays usable by the unit that holds it.
    if (unit.station != kNone) users[unit.station] = 0;
    for (const schedule::HoldSpan& hold : unit.source->routing->holds) users[hold.resource] = 0;
  }
  std::vector<std::pair<int, int>> by_use;
  for (int pool = 0; pool < flat.resource_count; ++pool) {
    const int weight = flat.shop.CapacityOf(pool) > 0 ? kWeightOfCapacity : 1;
    if (users[pool] > 0) by_use.emplace_back(-users[pool] * weight, pool);
  }
  std::ranges::sort(by_use);
  for (const auto& [use, pool] : by_use) flat.pools[pool].gate = BitOf(next++);
}

Gates GatesOf(const FlatShop& flat, const FlatStep& step) {
  Gates gates = 0;
  for (const Share share : step.takes) gates |= share.amount > 0 ? flat.pools[share.pool].gate : 0;
  if (const int tool = flat.OnlyToolOf(step); tool != kNone) gates |= flat.pools[tool].gate;
  if (step.crew == kNone) return gates;
  const std::vector<int>& skills = flat.crews[step.crew].skills;
  for (auto skill = skills.begin(); skill != skills.end(); ++skill) {
    const auto before = std::count(skills.begin(), skill, *skill);
    if (before < kMostGatesOfSkill) gates |= flat.skills[*skill].gates[before];
  }
  return gates;
}

}  // namespace

void AssignGates(FlatShop& flat) {
  AssignResourceGates(AssignSkillGates(AssignZoneGates(flat), flat), flat);
  for (FlatStep& step : flat.steps) step.gates = GatesOf(flat, step);
}

}  // namespace rejig::futures
