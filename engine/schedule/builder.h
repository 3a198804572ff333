#ifndef REJIG_ENGINE_SCHEDULE_BUILDER_H_
#define REJIG_ENGINE_SCHEDULE_BUILDER_H_

#include <vector>

#include "engine/schedule/diary.h"
#include "engine/schedule/shop.h"
#include "engine/schedule/step_list.h"
#include "engine/schedule/timetable.h"

namespace rejig::schedule {

struct BuildOptions {
  // At each of a unit's turns, the one of its next so many steps that can start first is placed.
  // Above 1 the builder is a dispatch rule, which takes the list as its priorities.
  int look_ahead = 1;
  // No step starts before its keep_holders_until, and neither priority nor rank counts. For a list
  // in order of starting, this gives the schedule that it came from, if that still holds.
  bool keep_times = false;
};

// Turns an order of steps into timed, staffed steps. Each in turn gets the slot in which it ends
// first, among those that the steps before it have left. Higher priorities have all their turns
// first. A step that cannot be given a time yet is put off, with all that must follow it, and is
// tried again when something has changed for it. One thread at a time.
class Builder {
 public:
  // The shop must outlive it.
  explicit Builder(const Shop& shop);

  // The list must be valid. What follows describes the schedule until the next call.
  void Build(const StepList& list, const BuildOptions& options = {});

  const Shop& shop() const { return shop_; }
  // Of a step that was not started. Its state is not filled in, and its reason is unspecified if it
  // has no time only because an earlier step has none.
  const Booking& BookingOf(const Unit& unit, int part) const {
    return bookings_[unit.first_task + part];
  }
  // Indexed as a StepList's.
  const std::vector<int>& holders() const { return holders_; }
  // The parts that were left, in order of starting, and last those with no time.
  const std::vector<int>& PartsOf(int unit) const { return units_[unit].parts; }
  // Whether the step should start now or, where steps follow one another, as soon as running work
  // has ended.
  bool IsNext(int unit, int part) const;
  // kNever if any step has no time.
  Millis FinishOf(int unit) const;
  // The list in order of starting, in which each step keeps its holders. `list` is not the one that
  // was built, which must still exist. A pinned step may no longer be first in it.
  void WriteList(StepList& list);
  // How many slots have been looked for so far, which is a measure of the work done.
  int64_t probes() const { return probes_; }

 private:
  enum class Status : char { kOpen, kPutOff, kHopeless, kPlaced };

  struct UnitProgress {
    // No further step starts before this.
    Millis clock = 0;
    // As the Unit's, with its sub-assemblies that have been placed.
    Millis opens = 0;
    v1::WaitReason closed_for = v1::WAIT_REASON_UNSPECIFIED;
    Millis finish = 0;
    Step latest;
    int unplaced = 0;
    int unfinished_sub_assemblies = 0;
    // Positions in the list: of all its steps, and of those that were put off.
    std::vector<int> positions;
    std::vector<int> put_off;
    // All of `positions` before this have been offered.
    size_t cursor = 0;
    // The position of its pinned step, while that lets other work go first.
    int waiting_pin = kNone;
    bool to_wake = false;
    // A step of it waits for another unit to give back a hold.
    bool waits_for_hold = false;
    std::vector<int> parts;
  };

  struct HoldProgress {
    bool open = false;
    Millis start = 0;
    // It is booked up to this until its end is known.
    Millis reserved_until = kNever;
    // Of the unit's steps that use it.
    Millis last_end = 0;
  };

  // A step's best slot as things stand.
  struct Offer {
    Demand demand;
    Slot slot;
    Millis ready = kNever;
    v1::WaitReason ready_reason = v1::WAIT_REASON_UNSPECIFIED;
    // Its unit's holds may put it later than that.
    Millis earliest = kNever;
    int held_back_by = kNone;
  };

  struct SortKey {
    Millis start;
    int turn;
    int item;

    auto operator<=>(const SortKey&) const = default;
  };

  const Listed& At(int position) const { return list_->steps[position]; }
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
  // How many steps that must precede it have been put off.
  std::vector<int> blocked_;
  std::vector<int> holders_;

  std::vector<UnitProgress> units_;
  // Positions in the list, in the order in which they were placed.
  std::vector<int> placed_;
  std::vector<int> turns_;
  std::vector<int> woken_;
  std::vector<SortKey> sort_keys_;

  std::vector<HoldProgress> holds_;
  // How long a gap each hold asks for. It grows when one turns out not to fit.
  std::vector<Millis> hold_lengths_;
  bool overstayed_ = false;
  // Where holds could deadlock, they are taken in order of time: none before this.
  Millis hold_clock_ = 0;
};

}  // namespace rejig::schedule

#endif  // REJIG_ENGINE_SCHEDULE_BUILDER_H_
