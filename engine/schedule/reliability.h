#ifndef REJIG_ENGINE_SCHEDULE_RELIABILITY_H_
#define REJIG_ENGINE_SCHEDULE_RELIABILITY_H_

#include "engine/product/sequence.h"

namespace rejig::schedule {

// What is known beforehand of a resource's breakdowns.
struct Reliability {
  // Both are 0 if they are not known.
  Millis mean_up = 0;
  Millis mean_down = 0;
  // An outage really lasts estimate_factor times as long as its report says. estimate_spread is the
  // standard deviation of that factor's logarithm.
  double estimate_factor = 1;
  double estimate_spread = 0;
  // Its breakdowns stop the steps that are under way.
  bool stops_work = false;

  bool breaks_down() const { return mean_up > 0 && mean_down > 0; }
};

}  // namespace rejig::schedule

#endif  // REJIG_ENGINE_SCHEDULE_RELIABILITY_H_
