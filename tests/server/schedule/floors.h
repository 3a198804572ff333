#ifndef REJIG_TESTS_SERVER_SCHEDULE_FLOORS_H_
#define REJIG_TESTS_SERVER_SCHEDULE_FLOORS_H_

#include "engine/base/times.h"
#include "engine/planner/floor_planner.h"
#include "server/floor/load.h"

namespace rejig {

inline schedule::FloorState StateOfFile(const v1::FloorFile& file) {
  const absl::Time start = TimeOf(file.start_time());
  return WholeStateOf(LoadFloor(file, start).value(), start);
}

inline absl::StatusOr<v1::Schedule> Scheduled(const v1::FloorFile& file,
                                              int64_t evaluations = 200'000) {
  return PlanFloor(StateOfFile(file), {.budget = {.evaluations = evaluations}});
}

}  // namespace rejig

#endif  // REJIG_TESTS_SERVER_SCHEDULE_FLOORS_H_
