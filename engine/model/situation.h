#ifndef REJIG_ENGINE_MODEL_SITUATION_H_
#define REJIG_ENGINE_MODEL_SITUATION_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/container/btree_map.h"
#include "absl/container/btree_set.h"
#include "absl/time/time.h"

namespace rejig {

// A part and the way it is fitted. A choice left empty is the planner's to make.
struct Fitting {
  std::string part_id;
  std::string direction;
  std::string tool;
  std::string station_id;

  bool operator==(const Fitting&) const = default;
};

// A span [from, until) with a known end in which a resource is not there.
struct Absence {
  absl::Time from = absl::InfinitePast();
  absl::Time until;
  // Whether a step that would run into the span has to wait too, as for maintenance. Otherwise
  // only the moment at which it starts counts, as for a break.
  bool blocks_overlap = false;

  bool operator==(const Absence&) const = default;
};

struct ResourceState {
  // Not there now, and nobody knows until when.
  bool down = false;
  // Unsorted, and they may overlap.
  std::vector<Absence> absences;
  // The resource's skills. A need that names a skill is met by any of its holders, or by a listed
  // resource whose id is the skill's name.
  std::vector<std::string> skills;

  bool operator==(const ResourceState&) const = default;
};

// Everything that a plan depends on besides the product. The default is a new unit on a floor
// where everything works.
struct Situation {
  // When the first step not yet started could start: now, or the expected end of running work.
  absl::Time start = absl::UnixEpoch();
  // The done steps, earliest first. They are facts, so the rules do not bind them.
  std::vector<Fitting> done;
  // The running steps follow the done ones, and are facts too. They never wait, but count among the
  // steps left.
  std::vector<Fitting> running;
  // The step that must come first among those not yet started.
  std::optional<Fitting> next;
  // Parts that wait with no known end, whatever their resources do.
  absl::btree_set<std::string> held;
  // The work left on each paused part, which replaces its whole duration.
  absl::btree_map<std::string, absl::Duration> remaining;
  // By id. A resource that is not listed is available.
  absl::btree_map<std::string, ResourceState> resources;
  // The order's station, which every step needs if the product names no stations.
  std::string station_id;
  // The previous plan, from which disruption is counted and the search starts. Parts that the
  // product does not have are ignored.
  std::vector<Fitting> previous;

  bool operator==(const Situation&) const = default;
};

}  // namespace rejig

#endif  // REJIG_ENGINE_MODEL_SITUATION_H_
