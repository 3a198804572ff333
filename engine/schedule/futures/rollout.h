#ifndef REJIG_ENGINE_SCHEDULE_FUTURES_ROLLOUT_H_
#define REJIG_ENGINE_SCHEDULE_FUTURES_ROLLOUT_H_

#include <cstdint>
#include <utility>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "engine/schedule/futures/flat_shop.h"
#include "engine/schedule/futures/future.h"
#include "engine/schedule/futures/policy.h"
#include "engine/schedule/matching.h"
#include "engine/schedule/step_list.h"

namespace rejig::futures {

// A step, by its index, that people expect to start at `start`.
struct Favourite {
  int index = 0;
  Millis start = 0;
};

// Plays a shop to its end, moment by moment, as a policy would run it in one future. The policy
// never sees what is still to happen. One thread at a time.
class Rollout {
 public:
  // The shop must outlive it.
  explicit Rollout(const FlatShop& flat);

  // Replaces the favourites. They are more urgent by `bonus`, and other steps give way to a
  // favourite that should be able to start within `wait`. Against other stations' steps, a
  // favourite gains only from about the time when it was planned to start.
  void Favour(const std::vector<Favourite>& steps, Millis bonus, Millis wait);

  // Returns the cost of the sequences, of the time until each unit is finished, and of lateness. If
  // `list` is given, it gets the steps that start, with their times and holders, and then the
  // others.
  double Play(const Policy& policy, const Future& future, schedule::StepList* list = nullptr);

  // The unit's finish in the last play, or kNever if any of its steps could never start or end.
  Millis FinishOf(int unit) const {
    return units_[unit].unstarted == 0 ? units_[unit].finish : kNever;
  }
  // Like FinishOf, but work that could not be done counts as following at once.
  Millis RatedFinishOf(int unit) const;

 private:
  // A step whose leaders have all started.
  struct Queued {
    Gates gates;
    Millis from;
    Millis expected_from;
    float urgency;
    int index;
  };

  struct Unit {
    // Most urgent first.
    std::vector<Queued> queue;
    // Its zones that are full.
    Gates shut = 0;
    Millis opens = 0;
    Millis finish = 0;
    Millis work_left = 0;
    Step latest;
    // How many more steps can run on the unit at once.
    int room = 0;
    int unstarted = 0;
    int unfinished_sub_assemblies = 0;
    Cost sequence_cost = 0;
    Millis change_time = 0;
    absl::InlinedVector<int, 2> held_pools;
  };

  struct Running {
    Millis end = 0;
    Millis expected_end = 0;
    // The gates that the step may be keeping shut.
    Gates gates = 0;
    int index = 0;
    int unit = 0;
    // The range of taken_ that the step gives back when it ends.
    int first_taken = 0;
    int end_taken = 0;
  };

  struct Offer {
    int unit;
    // The offered step's position in the unit's queue, or kNone if there is no offer.
    int position;
    float urgency;
    // No step before this one in the queue can start at this moment.
    int first_open;
  };

  // This much is taken from a pool while it is down, and as much again while it is off shift.
  static constexpr int64_t kOutage = int64_t{1} << 40;

  bool IsDown(int pool) const { return free_[pool] < -kOutage / 2; }
  bool IsFavourite(int index) const { return favoured_from_[index] < kNever; }
  // The favour that a step has not yet earned at `time`. Take it off the step's urgency before
  // comparing that with a step at another station.
  float FavourToCome(int index, Millis time) const {
    return favoured_left_ > 0 && IsFavourite(index) && time < favoured_from_[index] ? favour_ : 0;
  }
  void Reset();
  void ResetUnit(int index);
  void Resume(const StepUnderWay& under_way);
  void Enqueue(int index);
  void WakeAt(Millis time);
  void Change(int index, int64_t amount);
  void Take(Share share, Running& running);
  void Begin(Running running);
  void TellParents(int unit);
  Millis WithBreakdowns(Millis end) const;
  void ChangeShifts();
  void Advance();
  void End(const Running& running);
  double Conclude();

  // These are in rollout_choices.cc.
  void Dispatch();
  Offer BestOf(int index, int from) const;
  Gates WouldShut(const FlatStep& step) const;
  bool GivesWay(const Offer& offer);
  bool HoldsUp(const Offer& offer, Millis soon, bool favourites_only);
  bool IsUsable(const Unit& unit, Share share, Millis work);
  bool Choose(const FlatStep& step, Step& choice);
  bool Staff(const FlatStep& step, Millis work);
  bool RunsIntoMaintenance(Millis work);
  bool TryStart(const Offer& offer);
  void Record(const FlatStep& step, Step choice, size_t first_holder);

  const FlatShop& flat_;
  schedule::Attendance attendance_;
  const bool has_calendars_;
  bool breakdowns_stop_work_ = false;
  // By step: what its priority, a pin or favour adds to its urgency.
  std::vector<float> bonuses_;
  // By step: from when it is favoured against other stations' steps. kNever if it is no favourite.
  std::vector<Millis> favoured_from_;
  float favour_ = 0;
  int favoured_count_ = 0;
  Millis favoured_wait_ = 0;
  const Policy* policy_ = nullptr;
  const Future* future_ = nullptr;
  schedule::StepList* list_ = nullptr;

  Millis now_ = 0;
  size_t next_event_ = 0;
  Millis next_shift_change_ = 0;
  int favoured_left_ = 0;
  // By pool.
  std::vector<int64_t> free_;
  // The pools that have a calendar, and whether each is off.
  std::vector<std::pair<int, bool>> on_shifts_;
  // By skill.
  std::vector<int> free_holders_;
  Gates shut_ = 0;
  std::vector<Unit> units_;
  // The units with steps still to start, by rank.
  std::vector<int> open_units_;
  // Both are sorted latest first, so that the next to come is at the back.
  std::vector<Running> running_;
  std::vector<Millis> wake_times_;
  std::vector<Share> taken_;
  // These four are by step. leaders_ counts the leaders not yet started, and is kNone once the step
  // itself has started.
  std::vector<int> leaders_;
  std::vector<Millis> from_;
  std::vector<Millis> expected_from_;
  std::vector<int64_t> refused_at_;
  // By crew: the moment_ at which it could not be staffed, and for what length of work. It cannot
  // be staffed for longer work at that moment either.
  std::vector<std::pair<int64_t, Millis>> crew_refusals_;
  // Counts the moments at which steps were chosen.
  int64_t moment_ = 0;

  // Kept between calls only to spare allocations.
  std::vector<Offer> offers_;
  std::vector<int64_t> station_marks_;
  std::vector<int64_t> unit_marks_;
  int64_t mark_ = 0;
  schedule::Matching matching_;
  // The resources of the step that is being started, with its crew last.
  std::vector<int> used_;
};

}  // namespace rejig::futures

#endif  // REJIG_ENGINE_SCHEDULE_FUTURES_ROLLOUT_H_
