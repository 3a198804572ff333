#ifndef REJIG_ENGINE_SCHEDULE_SHOP_H_
#define REJIG_ENGINE_SCHEDULE_SHOP_H_

#include <deque>
#include <string>
#include <vector>

#include "engine/product/names.h"
#include "engine/schedule/attendance.h"
#include "engine/schedule/floor_state.h"
#include "engine/schedule/holds.h"
#include "engine/schedule/routing.h"
#include "engine/schedule/timeline.h"

namespace rejig::schedule {

// One part of one unit, before any planning.
struct Task {
  // The work that is left.
  Millis work = 0;
  // The end of a done or running step. kNever for other steps, and for one that has stopped for
  // good.
  Millis end = kNever;
  // Until this time the part would be in the way of a running step.
  Millis not_before = 0;
  // Its predecessor in the baseline plan, as Disruption reads it.
  int16_t old_predecessor = kNotPlanned;
  bool started = false;
  bool paused = false;
  bool held = false;
};

struct Unit {
  const UnitState* state = nullptr;
  const Routing* routing = nullptr;
  // Where the unit's entries begin in the lists that cover the whole shop.
  int first_task = 0;
  int first_holder = 0;
  int first_hold = 0;
  int first_zone = 0;
  // The parts that are neither done nor running.
  std::vector<int> left;
  // The resource that is the order's station.
  int station = 0;
  // The pool that counts its steps under way; kNone if something else already limits them.
  int parallel_pool = kNone;
  // 0 for the highest priority. A sub-assembly has at least the priority of the orders that wait
  // for it.
  int tier = 0;
  // The pinned part. kNone if there is none, or if it waits with no known end.
  int pinned = kNone;
  // No step can start before `opens`, and `closed_for` says why. Sub-assemblies on this floor can
  // delay the unit further.
  Millis opens = 0;
  v1::WaitReason closed_for = v1::WAIT_REASON_UNSPECIFIED;
  Millis due = kNever;
  // When the unit's running steps end, and when all its done and running steps have cured. Neither
  // is before now.
  Millis busy_until = 0;
  Millis cured = 0;
  std::vector<int> sub_assemblies;
  std::vector<int> parents;

  const Problem& problem() const { return *routing->problem; }
  int StationOf(Step step) const {
    return routing->stations.empty() ? station : routing->stations[step.station];
  }
};

// A FloorState compiled for the builder, with everything numbered. Pools are what steps take shares
// of: first the resources, by their own numbers, then stocks, zones and units' parallel steps.
// Immutable, so threads can share it.
class Shop {
 public:
  explicit Shop(FloorState state);
  Shop(const Shop&) = delete;
  Shop& operator=(const Shop&) = delete;

  const FloorState& state() const { return state_; }
  Millis now() const { return state_.now; }
  // By rank.
  const std::vector<Unit>& units() const { return units_; }
  const std::vector<Task>& tasks() const { return tasks_; }
  const std::vector<Crew>& crews() const { return crews_; }
  int steps_left() const { return steps_left_; }
  int tier_count() const { return tier_count_; }
  int holder_count() const { return holder_count_; }

  const std::shared_ptr<Names>& resources() const { return names_; }
  const Attendance& attendance() const { return attendance_; }
  // Whether any resource has an absence with a known end, or any material a delivery to come.
  bool has_absences() const { return has_deliveries_ || attendance_.has_absences(); }
  // After this time, nothing is known to happen but shifts and breaks.
  Millis last_fact() const { return last_fact_; }
  // 0 if it is not contended.
  int CapacityOf(int resource) const { return capacities_[resource]; }
  // The pool of the resource's stock, or kNone if its stock is endless.
  int StockOf(int resource) const { return stocks_[resource]; }
  // Null if nothing is known of it.
  const ResourceFacts* FactsOf(int resource) const { return facts_[resource]; }
  // What running steps and open holds leave free.
  const std::vector<Timeline>& pools() const { return pools_; }
  int64_t SizeOfPool(int pool) const { return pool_sizes_[pool]; }
  // Empty for the pool that counts a unit's parallel steps.
  const std::string& NameOfPool(int pool) const { return pool_names_[pool]; }
  bool IsStock(int pool) const { return pool >= names_->size() && pool < first_unit_pool_; }
  const std::string& NameOfSkill(int skill) const { return skills_[skill]; }

  // The units that may work at the station, by tier and then by rank. Empty if there is only one.
  const std::vector<int>& RivalsAt(int station) const { return rivals_[station]; }

  // For each hold of each unit: whether the unit has it now, and a step not yet started ends it.
  const std::vector<char>& open_holds() const { return open_holds_; }
  // Null unless holds could make units wait for each other in a circle.
  const HoldRules* DeadlockRulesOf(const Unit& unit) const;
  Suppliers suppliers() const;

  // Whether the step is held, or needs something that is away with no known end.
  bool IsDown(const Unit& unit, Step step) const;
  // When a running step is expected to end. Its stops are appended to `stops`, if given.
  Millis ExpectedEnd(const RunningStep& step, Attendance& attendance,
                     std::vector<Span>* stops = nullptr) const;

 private:
  // These five are in shop_resources.cc.
  int AddResource(const std::string& id);
  void BindRouting(Routing& routing);
  int CrewFor(const std::vector<int>& skills);
  void RankHolders();
  void AddSparingCrews(const std::vector<double>& work);

  void AddUnit(const FloorState::Unit& source);
  void LinkUnits();
  void AssignTiers();
  void AddPools();
  int AddPool(const std::string& name, int64_t capacity);
  void BookFacts(Unit& unit);
  void FindDeadlockRisk();

  const FloorState state_;
  std::deque<Routing> routings_;
  std::vector<Unit> units_;
  std::vector<Task> tasks_;
  std::vector<Crew> crews_;
  int steps_left_ = 0;
  int tier_count_ = 0;
  int holder_count_ = 0;

  std::shared_ptr<Names> names_ = std::make_shared<Names>();
  Attendance attendance_;
  std::vector<const ResourceFacts*> facts_;
  std::vector<int> capacities_;
  std::vector<int> stocks_;
  std::vector<std::vector<int>> rivals_;
  Names skills_;
  std::vector<std::vector<int>> holders_by_skill_;
  absl::btree_map<std::vector<int>, int> crews_by_skills_;

  std::vector<Timeline> pools_;
  std::vector<int64_t> pool_sizes_;
  std::vector<std::string> pool_names_;
  int first_unit_pool_ = 0;
  bool has_deliveries_ = false;
  Millis last_fact_ = 0;
  std::vector<char> open_holds_;
  absl::btree_map<const Problem*, HoldRules> deadlock_rules_;
};

}  // namespace rejig::schedule

#endif  // REJIG_ENGINE_SCHEDULE_SHOP_H_
