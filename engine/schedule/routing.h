#ifndef REJIG_ENGINE_SCHEDULE_ROUTING_H_
#define REJIG_ENGINE_SCHEDULE_ROUTING_H_

#include <cstdint>
#include <vector>

#include "engine/model/problem.h"
#include "engine/schedule/span.h"

// A product as the builder reads it: times in milliseconds, and resources as a Shop numbers them.

namespace rejig::schedule {

// An amount of a pool.
struct Share {
  int pool = 0;
  int64_t amount = 0;
};

// The step starts no earlier than `lag` after the end of `part`.
struct Link {
  int part = 0;
  Millis lag = 0;
};

// The people, or other holders of skills, that a step needs at once.
struct Crew {
  // A skill for each place. One that is needed twice is listed twice.
  std::vector<int> skills;
  // Everyone who can fill some place, starting with those whom other work would miss least.
  std::vector<int> holders;
  // A rank for each holder. Holders whom other work would miss equally have the same rank.
  std::vector<int> ranks;
  // Whether a holder can fill a place, at [holder * size() + place].
  std::vector<char> qualified;
  // Every holder can fill every place.
  bool uniform = true;
  // Not all holders have the same shifts and breaks.
  bool mixed_hours = false;
  // The index of the shop's crew that is like this one, but without the holders whom a scarce skill
  // keeps busy. kNone if there are no such holders, or the crew cannot do without them.
  int sparing = kNone;

  int size() const { return static_cast<int>(skills.size()); }
};

struct Operation {
  Millis work = 0;
  Millis cure = 0;
  // The longest chain of work, curing and lags from its start to the unit's finish.
  Millis path = 0;
  std::vector<Link> after;
  std::vector<int> before;
  // The resources that it needs by id.
  std::vector<int> needs;
  // kNone if it needs no skill.
  int crew = kNone;
  // Where the step's holders begin in the list of all the unit's holders.
  int first_holder = 0;
  // A pool here is the zone's number within the product.
  std::vector<Share> zones;
  // A pool here is the material's resource, and amounts are in millionths.
  std::vector<Share> consumes;
  // Indexes into the routing's holds.
  std::vector<int> takes_holds;
  std::vector<int> ends_holds;
  // Whether something that the step needs, whatever its tool and station, is away with no known
  // end.
  bool down = false;
};

struct HoldSpan {
  int resource = 0;
  int from = 0;
  int until = 0;
};

struct Routing {
  const Problem* problem = nullptr;
  // By part.
  std::vector<Operation> operations;
  // The resource for each of the product's tools and stations.
  std::vector<int> tools;
  std::vector<int> stations;
  std::vector<HoldSpan> holds;
  // The zones' names, sorted.
  std::vector<std::string> zones;
  int holder_count = 0;
  int max_parallel_steps = 1;
  // Whether a step's length depends on the step before. If so, no step can go ahead of one that is
  // already placed.
  bool has_change_times = false;
  // Whether some weight or cost depends on the sequence of the steps, outages aside.
  bool prices_sequence = false;
  bool weighted_only = false;
  // Both are costs per millisecond.
  double waiting_weight = 0;
  double lateness_weight = 0;

  bool serial() const { return max_parallel_steps == 1; }
};

// The part of a Routing that does not depend on the floor. The base part binds only while nothing
// has been forced in ahead of it.
Routing ReadRouting(const Problem& problem, bool base_part_binds);

inline int64_t Millionths(double quantity) { return std::llround(quantity * 1e6); }

// How long the part `later`, which must follow `earlier`, has to wait after that part's end.
Millis LagAfter(const Problem& problem, int earlier, int later);

// The time added to `next` for changing tool and direction. `latest.tool` is the tool in hand.
inline Millis ChangeTime(const v1::Product& product, Step latest, Step next) {
  if (latest.part == kNone) return 0;
  return (ChangesTool(latest, next) ? MillisOf(product.tool_change_seconds()) : 0) +
         (ChangesDirection(latest, next) ? MillisOf(product.direction_change_seconds()) : 0);
}

// `next`, with the tool that is in hand once it has started.
inline Step WithToolInHand(Step latest, Step next) {
  if (next.tool == kNone) next.tool = latest.tool;
  return next;
}

// The parts that must not start until the step has ended, as they would be in its way.
inline const std::vector<int>& ObstructorsOf(const Problem& problem, Step step) {
  return problem.rules().parts[step.part].PathAlong(step.direction)->obstructors;
}

}  // namespace rejig::schedule

#endif  // REJIG_ENGINE_SCHEDULE_ROUTING_H_
