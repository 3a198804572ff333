#ifndef REJIG_SERVER_FLOOR_STEP_TIMES_H_
#define REJIG_SERVER_FLOOR_STEP_TIMES_H_

#include <optional>
#include <string>

#include "absl/container/btree_map.h"
#include "engine/model/problem.h"
#include "server/floor/change.h"

// Learns how long each part of a product really takes.

namespace rejig {

// What a part's recent times say.
struct StepTime {
  StepTimeRecord record;
  // A weighted mean of the declared time and the recent times, leaving out the outliers.
  double seconds = 0;
  // How many recent times are not outliers, and the sum of their squared errors, each as a share of
  // the time that plans go by.
  int count = 0;
  double squares = 0;

  // Whether `seconds` differs so much from the declared time that plans should go by it.
  bool replaces_declared() const;
};

// By part id.
using StepTimes = absl::btree_map<std::string, StepTime>;

StepTime WeighTimes(StepTimeRecord record);

// Null unless times were recorded while the part had the duration that it declares now.
const StepTime* FindStepTime(const StepTimes& times, const v1::Part& part);

// The part's record with one more time added. Unset if that time is too short to be real work.
std::optional<StepTimeRecord> WithTime(const StepTimes& times, const v1::Part& part,
                                       double seconds);

struct LearnedTimes {
  // By part: the learned time, for the parts where it replaces the declared one.
  absl::btree_map<int, Millis> lengths;
  // The standard deviation of a step's time, as a share of it. Unset until enough is known.
  std::optional<double> spread;
};

LearnedTimes LearnedTimesOf(const StepTimes& times, const Problem& problem);

}  // namespace rejig

#endif  // REJIG_SERVER_FLOOR_STEP_TIMES_H_
