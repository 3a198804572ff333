#ifndef REJIG_ENGINE_SCHEDULE_BUILDER_H_
#define REJIG_ENGINE_SCHEDULE_BUILDER_H_

#include <vector>

#include "engine/schedule/diary.h"
#include "engine/schedule/shop.h"
#include "engine/schedule/step_list.h"
#include "engine/schedule/timetable.h"

namespace rejig::schedule {

struct BuildOptions {
  // At each of a unit's turns, the builder looks at this many of the unit's next steps, and places
  // the one that can start first. Above 1 it acts as a dispatching rule, with the list as
  // priorities.
  int look_ahead = 1;
  // If set, no step starts before its keep_holders_until, and neither priority nor rank counts. A
  // list from WriteList then gives back the schedule that it came from, if that is still possible.
  bool keep_times = false;
};

// Turns a step list into timed, staffed steps. Each step in turn gets the slot in which it ends
// first, among the slots that earlier steps have left. Higher priorities have all their turns
// first. A step that cannot be given a time yet is put off, with all that must follow it, and is
// tried again when something has changed for it. One thread at a time.
class Builder {
 public:
  // The shop must outlive it.
  explicit Builder(const Shop& shop);

  // The list must be valid. The accessors below describe this schedule until the next Build.
  void Build(const StepList& list, const BuildOptions& options = {});

  const Shop& shop() const { return shop_; }
  // The booking of a step that is not started. Its state is not filled in. Its reason is
  // unspecified if it has no time only because an earlier step has none.
  const Booking& BookingOf(const Unit& unit, int part) const {
    return bookings_[unit.first_task + part];
  }
  // Indexed like StepList::holders.
  const std::vector<int>& holders() const { return holders_; }
  // The unit's parts that were left, by start time, with the untimed ones last.
  const std::vector<int>& PartsOf(int unit) const { return units_[unit].parts; }
  // Whether the step should start now or, where steps follow one another, as soon as running work
  // has ended.
  bool IsNext(int unit, int part) const;
  // kNever if any step has no time.
  Millis FinishOf(int unit) const;
  // Writes the schedule as a list sorted by start time, in which each step keeps its holders. A
  // pinned step may not come first in it. The list that was built must still exist, and must not be
  // `list`.
  void WriteList(StepList& list);
  // How many slots have been looked for so far, which is a measure of the work done.
  int64_t probes() const { return probes_; }

 private:
  enum class Status : char { kOpen, kPutOff, kHopeless, kPlaced };

  struct UnitProgress {
    // No further step starts before this.
    Millis clock = 0;
    // Like Unit::opens, but also allowing for the sub-assemblies that have been placed.
    Millis opens = 0;
    v1::WaitReason closed_for = v1::WAIT_REASON_UNSPECIFIED;
    Millis finish = 0;
    Step latest;
    int unplaced = 0;
    int unfinished_sub_assemblies = 0;
    // Positions in the list: of all the unit's steps, and of those that were put off.
    std::vector<int> positions;
    std::vector<int> put_off;
    // Every step before this index in `positions` has been tried.
    size_t cursor = 0;
    // The position of the unit's pinned step, while that step waits and lets other work go first.
    int waiting_pin = kNone;
    bool to_wake = false;
    // Whether one of the unit's steps waits for another unit to give back a hold.
    bool waits_for_hold = false;
    std::vector<int> parts;
  };

  struct HoldProgress {
    bool open = false;
    Millis start = 0;
    // The resource is booked up to this time until the hold's end is known.
    Millis reserved_until = kNever;
    // The latest end among the unit's steps that use the held resource.
    Millis last_end = 0;
  };

  // A step's best slot as things stand.
  struct Offer {
    Demand demand;
    Slot slot;
    Millis ready = kNever;
    v1::WaitReason ready_reason = v1::WAIT_REASON_UNSPECIFIED;
    // Like `ready`, but also allowing for the unit's holds.
    Millis earliest = kNever;
    int held_back_by = kNone;
  };

  struct SortKey {
    Millis start;
    int turn;
    int item;

    auto operator<=>(const SortKey&) const = default;
  };

  const ListedStep& At(int position) const { return list_->steps[position]; }
  const Unit& UnitAt(int position) const { return shop_.units()[At(position).unit]; }
  int TaskAt(int position) const { return UnitAt(position).first_task + At(position).step.part; }

  void Reset();
  void PlaceAll();
  void TakeTurn(int position);
  void Try(int position);
  void FindReady(int position, Offer& offer) const;
  bool Probe(int position, Offer& offer, Millis latest = kNever);
  void Place(int position, const Offer& offer);
  void GiveUp(int position, const Offer& offer);
  void PutOff(int position, Status status);
  void CountFollowers(int position, int change);
  void TellParents(int unit);
  void Wake(int unit);
  void Retry(int unit);
  void RetryWoken();
  void Conclude();

  // These are in builder_turns.cc.
  int Soonest(int unit, int look_ahead, Millis latest, int station);
  bool YieldsToRival(int position, const Offer& offer);
  bool IsPinThatWaits(int position, const Offer& offer);
  bool PlacePinUnlessOvertaken(int unit);
  bool PlacePinBy(int unit, Millis latest);
  bool HasOpenSteps(int unit);

  // These are in builder_holds.cc.
  void AddHolds(int position, Offer& offer) const;
  bool WouldDeadlock(int position) const;
  void UpdateHolds(int position, const Offer& offer);
  bool HoldsAnything(const Unit& unit) const;
  void HurryHolders(int tier);
  bool HoldsOverstayed();

  const Shop& shop_;
  Diary diary_;
  const StepList* list_ = nullptr;
  BuildOptions options_;
  int64_t probes_ = 0;

  // By task.
  std::vector<Booking> bookings_;
  std::vector<Millis> ends_;
  std::vector<Millis> not_before_;
  std::vector<Status> statuses_;
  // By task: how many of the steps that must precede it have been put off.
  std::vector<int> blocked_;
  std::vector<int> holders_;

  std::vector<UnitProgress> units_;
  // Positions in the list, appended as their steps are placed.
  std::vector<int> placed_;
  std::vector<int> turns_;
  std::vector<int> woken_;
  std::vector<SortKey> sort_keys_;

  std::vector<HoldProgress> holds_;
  // By hold: how long a gap it asks for. This grows when the hold turns out not to fit its gap.
  std::vector<Millis> hold_lengths_;
  bool overstayed_ = false;
  // Where holds could deadlock, they are taken earliest first. No hold may start before this time.
  Millis hold_clock_ = 0;
};

}  // namespace rejig::schedule

#endif  // REJIG_ENGINE_SCHEDULE_BUILDER_H_
