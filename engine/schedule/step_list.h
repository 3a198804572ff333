#ifndef REJIG_ENGINE_SCHEDULE_STEP_LIST_H_
#define REJIG_ENGINE_SCHEDULE_STEP_LIST_H_

#include <memory>
#include <vector>

#include "engine/schedule/shop.h"

namespace rejig::schedule {

// One step that is not started, with its choices.
struct ListedStep {
  int unit = 0;
  Step step;
  // The step keeps its holders if they let it start by this time. Otherwise they are chosen afresh.
  Millis keep_holders_until = kChoose;

  static constexpr Millis kChoose = -kNever;
};

// A list of all the steps left on a floor, which the builder turns into a schedule. It is valid if
// each unit's own steps form a sequence that keeps its product's rules, with the pinned step first.
struct StepList {
  std::vector<ListedStep> steps;
  // A step's holders begin at its unit's first_holder plus its operation's first_holder.
  std::vector<int> holders;
  // If set, holders whom a scarce skill keeps busy are not chosen for other steps, even if such a
  // step must then wait.
  bool spares_scarce_holders = false;
};

// Units' sequences, joined into one list.
class ListWriter {
 public:
  explicit ListWriter(const Shop& shop);

  // Adds the steps of the unit's valid sequence. If `earlier` is not null, the sequence's n-th step
  // takes the turn that the n-th step had in that timetable. If `keeps_holders`, each step also
  // keeps its holders from there, as long as they cause it no delay.
  void Add(int unit, const Sequence& sequence, const Timetable* earlier, bool keeps_holders);

  // The list, sorted by turn. Units with no earlier timetable come last, as they were added.
  StepList Finish() &&;

 private:
  void KeepHolders(const Timetable& earlier, const Booking& booking, ListedStep& listed);

  const Shop& shop_;
  StepList list_;
  std::vector<Millis> turns_;
  // The shop's numbers for the resources of the timetable that was read last.
  const Names* names_ = nullptr;
  std::vector<int> numbers_;
};

// Makes a list valid again after its steps have been moved, by putting each off until those that
// must precede it have come.
class Legalizer {
 public:
  explicit Legalizer(const Shop& shop);

  // False if the list's directions allow no valid sequence, or a pinned step cannot come first.
  bool Legalize(std::vector<ListedStep>& steps);

 private:
  bool IsFree(const ListedStep& listed) const;
  void Release(const ListedStep& listed, const std::vector<ListedStep>& steps);

  const Shop& shop_;
  // By task.
  std::vector<int> links_;
  std::vector<int> missing_;
  std::vector<int> put_off_at_;
  std::vector<char> started_;
  std::vector<char> placed_;
  // A heap of the positions of steps that were put off and are now free.
  std::vector<int> freed_;
  std::vector<ListedStep> legal_;
};

}  // namespace rejig::schedule

#endif  // REJIG_ENGINE_SCHEDULE_STEP_LIST_H_
