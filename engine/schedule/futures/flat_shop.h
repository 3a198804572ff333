#ifndef REJIG_ENGINE_SCHEDULE_FUTURES_FLAT_SHOP_H_
#define REJIG_ENGINE_SCHEDULE_FUTURES_FLAT_SHOP_H_

#include <cstdint>
#include <vector>

#include "engine/schedule/attendance.h"
#include "engine/schedule/reliability.h"
#include "engine/schedule/shop.h"

namespace rejig::futures {

using schedule::kNever;
using schedule::Link;
using schedule::Share;

// A bit for each of the things that most often keep a step from starting, so that one instruction
// rules most steps out. A step that passes may still lack something that has no bit.
using Gates = uint64_t;

// A step that is not done.
struct FlatStep {
  int unit = 0;
  // The step's part and choices. A rollout keeps the tool in hand or the last direction instead,
  // where the step allows that.
  Step choice;
  // For a step under way, all the work that it had left when it last began to run.
  Millis work = 0;
  Millis cure = 0;
  Gates gates = 0;
  // A bit for each of the first 64 tools and directions that the step may take. A step that takes
  // no tool has every tool's bit.
  uint64_t tools = 0;
  uint64_t directions = 0;
  // What the step takes, besides its tool and crew. The last `stocks` shares are not given back.
  std::vector<Share> takes;
  int stocks = 0;
  int crew = kNone;
  // Each `part` here is the index of a step.
  std::vector<Link> followers;
  // How many steps have it as a follower, and one more if it is held.
  int leaders = 0;
  Millis not_before = 0;
};

struct StepUnderWay {
  int index = 0;
  std::vector<int> resources;
  // The resources whose failure has stopped the step's clock.
  std::vector<int> stopped_by;
  Millis worked = 0;
  // The step's end in the schedule.
  Millis end = kNever;
};

struct FlatUnit {
  const schedule::Unit* source = nullptr;
  // Its steps are those from `first` up to `end`, running ones first.
  int first = 0;
  int end = 0;
  Millis work = 0;
  // When its done steps have cured.
  Millis cured = 0;
  // kNone if the product names stations.
  int station = kNone;
  // The time plus the cost of one change, in minutes of waiting.
  float tool_change = 0;
  float direction_change = 0;
  // A hash of the order's id, so that its random draws stay the same from one replan to the next.
  uint64_t key = 0;
};

struct FlatPool {
  int64_t size = 0;
  Gates gate = 0;
  // The skills that the resource holds, leaving out those that no step needs.
  std::vector<int> skills;
  schedule::Reliability reliability;
  // Since when it has been away, and when it is said to be back. Both are kNever if it is there.
  schedule::Span outage{kNever, kNever};
  // A hash of the resource's id, so that its random draws stay the same from one replan to the
  // next.
  uint64_t key = 0;
};

struct FlatSkill {
  // The first is shut while no holder is free, the second while fewer than two are, and so on.
  std::vector<Gates> gates;
  Gates all_gates = 0;
};

// A shop, flattened for playing it out thousands of times. Units and pools keep the shop's numbers.
// The sequences fix each step's station and locating group, and any direction that can be
// obstructed, so that no part is walled in whichever steps start first. Immutable.
struct FlatShop {
  // The shop must have a unit, and outlive it. `sequences` has a valid one for each unit.
  FlatShop(const schedule::Shop& shop, const std::vector<Sequence>& sequences);

  // The resource that is the step's tool, if it has no choice of tools; otherwise kNone.
  int OnlyToolOf(const FlatStep& step) const;

  const schedule::Shop& shop;
  std::vector<FlatStep> steps;
  std::vector<StepUnderWay> under_way;
  std::vector<FlatUnit> units;
  std::vector<FlatPool> pools;
  std::vector<FlatSkill> skills;
  // Like the shop's crews, but including the holders who are down.
  std::vector<schedule::Crew> crews;
  // Shifts, breaks and maintenance, without the outages that have been reported.
  schedule::Attendance attendance;
  // The gates that stand for zones. Each unit has its own copy of these.
  Gates zone_gates = 0;
  // Pools below resource_count are resources. Those from first_zone_pool on belong to single units.
  int resource_count;
  int first_zone_pool;
};

// Gives out the gates, once all else is filled in.
void AssignGates(FlatShop& flat);

inline uint64_t BitOf(int index) { return index >= 0 && index < 64 ? uint64_t{1} << index : 0; }

}  // namespace rejig::futures

#endif  // REJIG_ENGINE_SCHEDULE_FUTURES_FLAT_SHOP_H_
