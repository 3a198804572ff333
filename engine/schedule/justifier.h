#ifndef REJIG_ENGINE_SCHEDULE_JUSTIFIER_H_
#define REJIG_ENGINE_SCHEDULE_JUSTIFIER_H_

#include <vector>

#include "engine/schedule/builder.h"

namespace rejig::schedule {

// Shifts every step of a schedule as late as its unit's finish allows, and lists the steps by their
// new starts. Building that list shifts them early again, which closes gaps. Only the list is used,
// not the times, so the justifier may be rough about calendars, stock and holds.
class Justifier {
 public:
  // The shop must outlive it.
  explicit Justifier(const Shop& shop);

  // `list` must come from the builder's WriteList. It needs the Legalizer afterwards.
  void Justify(const Builder& builder, StepList& list);

 private:
  const Shop& shop_;
  // Time runs backwards in these: they hold each moment's negative.
  std::vector<Timeline> empty_pools_;
  std::vector<Timeline> pools_;
  // By task: the latest that it may end.
  std::vector<Millis> deadlines_;
  // By unit: the start of the step that was shifted last.
  std::vector<Millis> clocks_;
  std::vector<std::pair<Millis, int>> order_;
  std::vector<ListedStep> shifted_;
};

}  // namespace rejig::schedule

#endif  // REJIG_ENGINE_SCHEDULE_JUSTIFIER_H_
