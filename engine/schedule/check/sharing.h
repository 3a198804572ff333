#ifndef REJIG_ENGINE_SCHEDULE_CHECK_SHARING_H_
#define REJIG_ENGINE_SCHEDULE_CHECK_SHARING_H_

#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/status.h"
#include "engine/schedule/floor_state.h"
#include "rejig/v1/fault.pb.h"
#include "rejig/v1/plan.pb.h"

namespace rejig::schedule {

// Judges whether plans fit together. Of each plan it keeps only what the plan uses, and when.
class SharingChecker {
 public:
  // The floor must outlive it.
  explicit SharingChecker(const FloorState& floor);

  // Call this at most once for each unit. Units that are never added are left out of account.
  void Add(int unit, const v1::Plan& plan);
  // OK if the plans together exceed no capacity or stock, and no order starts before its
  // sub-assemblies are finished.
  absl::Status Check() &&;

 private:
  struct Use {
    Span span;
    int64_t amount = 1;
    // Running steps and open holds may exceed a capacity: they are what has happened.
    bool is_fact = false;
  };
  // A time, and how much of a material leaves the stock then.
  using Taking = std::pair<Millis, double>;

  void NoteStations(const UnitState& unit);
  // The holds that the unit has or is planned to take, by resource.
  static std::multimap<absl::string_view, Use> HoldsOf(const UnitState& unit, const v1::Plan& plan);
  void AddUses(const UnitState& unit, const v1::Plan& plan);
  void CheckRoom(const std::string& name, int64_t room, const std::vector<Use>& uses);
  void CheckStock(absl::string_view id, std::vector<Taking>& takings);
  void CheckSubAssemblies(const UnitState& unit, Millis start);

  const FloorState& floor_;
  // By order: from the start of its first step that is not started, until its finish.
  absl::flat_hash_map<absl::string_view, Span> work_left_;
  absl::flat_hash_map<absl::string_view, int> station_rooms_;
  absl::flat_hash_map<std::string, std::vector<Use>> uses_;
  absl::flat_hash_map<absl::string_view, std::vector<Taking>> takings_;
  std::vector<v1::Fault> faults_;
};

}  // namespace rejig::schedule

#endif  // REJIG_ENGINE_SCHEDULE_CHECK_SHARING_H_
