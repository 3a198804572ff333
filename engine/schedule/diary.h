#ifndef REJIG_ENGINE_SCHEDULE_DIARY_H_
#define REJIG_ENGINE_SCHEDULE_DIARY_H_

#include <vector>

#include "absl/container/inlined_vector.h"
#include "engine/schedule/matching.h"
#include "engine/schedule/shop.h"

namespace rejig::schedule {

using Indexes = absl::InlinedVector<int, 8>;

// What one step asks of the floor.
struct Demand {
  Millis work = 0;
  // The step's needs by id, then its tool and its station.
  Indexes resources;
  // How many of `resources` are needs. A resource that is needed by id cannot also bring a skill.
  int needs = 0;
  // The shares of pools that the step takes from its start to its end.
  absl::InlinedVector<Share, 8> takes;
  // Null if it takes nothing from stock.
  const std::vector<Share>* consumes = nullptr;
  // Null if it needs no skill.
  const Crew* crew = nullptr;
  // The resources that its unit holds, which it uses without taking a share.
  Indexes own;
  // A hold that the step begins: one share of the resource must be free for at least `length`.
  struct Hold {
    int resource;
    Millis length;
  };
  absl::InlinedVector<Hold, 2> holds;
};

// What the step asks for if its unit holds nothing.
Demand DemandOf(const Shop& shop, const Unit& unit, Step step, Millis work);

struct Slot {
  Millis start = kNever;
  Millis end = kNever;
  // See Booking::blocker.
  int blocker = kNone;
  // Whether no time was found because the step's resources are never all there at once, busy or
  // not.
  bool never_staffed = false;
  // The resource that fills each place of the step's crew.
  Indexes holders;
};

// What has been booked of every pool so far, and where there is room for more. One thread at a
// time.
class Diary {
 public:
  // The shop must outlive it.
  explicit Diary(const Shop& shop);

  // Forgets all bookings but those of running steps and open holds.
  void Clear();

  // The slot, from `time` on, in which the step ends first. If `holders` is not null, they are its
  // crew. The slot's start is kNever if there is no slot, or none that starts by `latest`.
  Slot Find(const Demand& demand, Millis time, const int* holders, Millis latest = kNever);
  // Books all that the step takes, except its holds.
  void Book(const Demand& demand, const Slot& slot);

  // Whether an outage, a calendar or a delivery still to come would keep the step from starting at
  // `time`, even if no other step used anything. If `lacking` is not null, the ids of the resources
  // and skills at fault are added to it.
  bool IsAway(const Demand& demand, Millis time, std::vector<std::string>* lacking = nullptr);

  Timeline& pool(int index) { return pools_[index]; }
  Attendance& attendance() { return attendance_; }

 private:
  struct Candidate {
    int position;
    Millis end;
    Millis free_since;
  };

  Millis NextChance(const Demand& demand, Millis time, int& blocker);
  Millis NextChanceOf(int holder, const Demand& demand, Millis time, Millis give_up);
  Millis Staff(const Demand& demand, Millis time, Slot& slot);
  Millis FillPlaces(const Demand& demand, Millis time, Slot& slot);
  Millis FinishWith(const Demand& demand, absl::Span<const int> holders, Millis start);
  Millis ClashOf(int resource, Span span, bool takes_share);
  Millis Clash(const Demand& demand, const Slot& slot, int& blocker);
  Millis NextOtherShift(const Demand& demand, const Slot& slot);
  bool TakesShare(const Demand& demand, int holder) const;

  const Shop& shop_;
  Attendance attendance_;
  std::vector<Timeline> pools_;
  // The end of the last booking.
  Millis latest_ = 0;

  // Kept between calls only to spare allocations.
  Matching matching_;
  std::vector<Candidate> candidates_;
  // By position in the crew: that holder cannot start the step before this.
  std::vector<Millis> chances_;
  std::vector<Millis> scratch_;
};

}  // namespace rejig::schedule

#endif  // REJIG_ENGINE_SCHEDULE_DIARY_H_
