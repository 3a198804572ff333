#ifndef REJIG_ENGINE_SCHEDULE_FLOOR_STATE_H_
#define REJIG_ENGINE_SCHEDULE_FLOOR_STATE_H_

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/container/btree_map.h"
#include "absl/container/btree_set.h"
#include "absl/time/time.h"
#include "engine/model/problem.h"
#include "engine/schedule/reliability.h"
#include "engine/schedule/span.h"
#include "engine/schedule/timetable.h"
#include "rejig/v1/order.pb.h"
#include "rejig/v1/plan.pb.h"
#include "rejig/v1/resource.pb.h"

// Everything that a schedule depends on, as plain facts. All of it is taken to be valid.

namespace rejig::schedule {

struct Delivery {
  Millis time = 0;
  double quantity = 0;
};

struct ResourceFacts {
  // Its capacity, skills, calendar and stock.
  v1::Resource declared;
  // Not there now, and nobody knows until when.
  bool down = false;
  // Whether it is down because it stands for a skill that nobody has any longer.
  bool lost_skill = false;
  // Outages with a known end. No step is planned to overlap one.
  std::vector<Span> outages;
  // Spans in which no step can start, though one under way goes on.
  std::vector<Span> closures;
  // Outages, past and present, that stop the clocks of running steps.
  std::vector<Span> failures;
  // The deliveries that are still to come.
  std::vector<Delivery> deliveries;
  // Only sampled futures use these two.
  Reliability reliability;
  Millis down_since = kNever;
};

struct StartedStep {
  Step step;
  // The same step by its ids, with its assignments and real times, which plans copy.
  v1::Step facts;
};

struct RunningStep : StartedStep {
  // When it last began to run, and how much it had to do then.
  Millis since = 0;
  Millis work = 0;
  // Every resource that it uses.
  std::vector<std::string> claims;
};

// An order, and how far its unit has come.
struct UnitState {
  // Only an open order gets times for the steps that are not started.
  v1::Order order;
  std::shared_ptr<const Problem> problem;
  // Both lists are arranged as plans show them.
  std::vector<StartedStep> done;
  std::vector<RunningStep> running;
  // The step that was started last, with the tool that is in hand.
  Step latest;
  // By part: the work left on steps that were begun and put aside.
  absl::btree_map<int, Millis> paused;
  // By part: how long it takes, where the floor has learned that its declared time is wrong.
  absl::btree_map<int, Millis> lengths;
  // Parts that a supervisor holds.
  absl::btree_set<int> held;
  int pinned = kNone;
  // By order id: when each completed sub-assembly has cured. Any other sub-assembly is finished
  // when its unit on this floor is, or never if it has no unit here.
  absl::btree_map<std::string, Millis> finished_sub_assemblies;
  // By station: the least room, in steps at once, that the station has if it declares no capacity.
  absl::btree_map<std::string, int> station_rooms;
};

struct FloorState {
  struct Unit {
    std::shared_ptr<const UnitState> state;
    // The plan that disruption is counted from. May be null.
    std::shared_ptr<const Timetable> baseline;
    // The standard deviation of its steps' times, as a share of them, if that has been learned.
    std::optional<double> step_spread;
  };

  Millis now = 0;
  // By rank.
  std::vector<Unit> units;
  // By id. A resource that is not listed is always there, for any number of steps.
  absl::btree_map<std::string, ResourceFacts> resources;
};

}  // namespace rejig::schedule

#endif  // REJIG_ENGINE_SCHEDULE_FLOOR_STATE_H_
