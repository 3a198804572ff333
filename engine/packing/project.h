#ifndef REJIG_ENGINE_PACKING_PROJECT_H_
#define REJIG_ENGINE_PACKING_PROJECT_H_

#include <cstdint>
#include <vector>

// The classic scheduling problem: tasks of fixed lengths take shares of pools, and the last should
// end as early as it can. Time is counted in whole periods, so that a pool's timeline is a row of
// bytes.

namespace rejig::packing {

using Period = int16_t;

// No schedule of a valid project is longer, however its tasks are arranged.
inline constexpr int kMostPeriods = 30'000;
inline constexpr int kMostPoolSize = 255;

struct Link {
  int task = 0;
  // The periods to wait after the end of `task`.
  int lag = 0;
};

struct Share {
  int pool = 0;
  int amount = 0;
};

struct Task {
  int length = 0;
  // The task starts no earlier than `head`. The project ends at least `tail` after the task's end.
  int head = 0;
  int tail = 0;
  // May name only tasks with lower numbers.
  std::vector<Link> after;
  // At most one share of each pool, and none larger than its pool.
  std::vector<Share> takes;
};

struct Pool {
  int size = 0;
  // How much is free in each of the first periods. After them, all of it is.
  std::vector<uint8_t> free;
};

struct Project {
  std::vector<Task> tasks;
  std::vector<Pool> pools;
};

}  // namespace rejig::packing

#endif  // REJIG_ENGINE_PACKING_PROJECT_H_
