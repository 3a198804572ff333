#ifndef REJIG_ENGINE_SCHEDULE_RATING_H_
#define REJIG_ENGINE_SCHEDULE_RATING_H_

#include "absl/container/inlined_vector.h"
#include "engine/schedule/builder.h"

namespace rejig::schedule {

// How good a schedule is. The figures count in turn, and lower is better: for each priority, from
// the highest, the steps with no time and then the cost; and last, to settle ties, the finish times
// weighted by rank.
struct Rating {
  absl::InlinedVector<double, 5> figures;

  // Negative if this rating is better than `other`. Figures that differ only by rounding are equal.
  int Compare(const Rating& other) const;
  bool operator<(const Rating& other) const { return Compare(other) < 0; }
  // Whether it is better by more than the figure that settles ties.
  bool Beats(const Rating& other) const;
};

// Rates the schedule that was built last, leaving out what done and running steps cost.
Rating Rate(const Builder& builder);

// What the unit's finish costs: `waiting` for each minute from now, and `lateness`.
double FinishCost(const Shop& shop, const Unit& unit, Millis finish);

}  // namespace rejig::schedule

#endif  // REJIG_ENGINE_SCHEDULE_RATING_H_
