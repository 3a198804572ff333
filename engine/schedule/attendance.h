#ifndef REJIG_ENGINE_SCHEDULE_ATTENDANCE_H_
#define REJIG_ENGINE_SCHEDULE_ATTENDANCE_H_

#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/types/span.h"
#include "engine/schedule/floor_state.h"
#include "engine/schedule/span.h"
#include "engine/schedule/working_hours.h"

namespace rejig::schedule {

// Says when resources are there, regardless of who is using them, and how their absences stretch a
// step. Resources are numbered as they are added. Not thread-safe: give each thread a copy.
class Attendance {
 public:
  using Resources = absl::Span<const int>;

  // Absences before `since` are ignored.
  explicit Attendance(Millis since) : since_(since), last_absence_(since) {}

  int Add(const ResourceFacts& facts);

  bool IsDown(int resource) const { return resources_[resource].down; }
  bool IsAlwaysThere(int resource) const { return resources_[resource].always_there; }
  // A number that resources with the same shifts and breaks share. kNone for a resource with
  // neither.
  int HoursOf(int resource) const { return resources_[resource].hours; }
  bool has_hours() const { return !hours_.empty(); }
  // Whether any resource has an absence with a known end.
  bool has_absences() const { return has_hours() || last_absence_ > since_; }
  // The end of the last absence that is not weekly. From then on, every week is alike.
  Millis last_absence() const { return last_absence_; }

  // Returns `time` if the resource is there then, and has no outage or maintenance for `length`.
  // Otherwise returns a later moment to try, or kNever.
  Millis NextChance(int resource, Millis time, Millis length) {
    return IsAlwaysThere(resource) ? time : FindNextChance(resource, time, length);
  }
  // The first moment from `time` on at which the resource is there, or kNever.
  Millis FirstChance(int resource, Millis time);

  // The resource's first break or gap between shifts that ends after `time`. See
  // WorkingHours::NextOff.
  Span NextOff(int resource, Millis time) {
    const int hours = HoursOf(resource);
    return hours == kNone ? Span{kNever, kNever} : hours_[hours].NextOff(time);
  }
  // The resource's first maintenance, or outage with a known end, that ends after `time`.
  Span NextAway(int resource, Millis time) const {
    return FirstAfter(resources_[resource].away, time);
  }

  // When a step ends, or kNever. Its clock stops while any of its resources is off shift. A
  // `running` step also stops for failures and maintenance, which other steps are planned around.
  // The first hundred stops are appended to `stops`, if given.
  Millis Finish(Resources resources, Millis start, Millis work, bool running = false,
                std::vector<Span>* stops = nullptr);

  // How much of the span a running step with these resources has spent working, rather than
  // stopped.
  Millis TimeWorked(Resources resources, Span span);

 private:
  struct Resource {
    bool down = false;
    bool always_there = true;
    int hours = kNone;
    Millis overrun = 0;
    // Each list is sorted and merged. `away` is outages and maintenance, which steps are planned
    // around. `interruptions` is failures and maintenance, which stop running steps.
    std::vector<Span> away;
    std::vector<Span> closures;
    std::vector<Span> interruptions;
  };

  struct Stop {
    Millis time = kNever;
    // A step that would end by this time is finished instead of stopped.
    Millis grace = kNever;
  };

  Millis FindNextChance(int resource, Millis time, Millis length);
  Millis Resumption(Resources resources, Millis time, bool running);
  Stop NextStop(Resources resources, Millis time, bool running);

  Millis since_;
  Millis last_absence_;
  std::vector<Resource> resources_;
  std::vector<WorkingHours> hours_;
  absl::flat_hash_map<std::string, int> hours_by_calendar_;
};

}  // namespace rejig::schedule

#endif  // REJIG_ENGINE_SCHEDULE_ATTENDANCE_H_
