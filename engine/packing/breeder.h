#ifndef REJIG_ENGINE_PACKING_BREEDER_H_
#define REJIG_ENGINE_PACKING_BREEDER_H_

#include <array>
#include <cstdint>
#include <vector>

#include "engine/base/random.h"
#include "engine/packing/decoder.h"
#include "engine/packing/project.h"

namespace rejig::packing {

inline constexpr int kForward = 0;
inline constexpr int kBackward = 1;

// A schedule, once with every task as early as it can be and once as late.
struct Packing {
  // Each task's end, indexed by kForward or kBackward. Backward times count from the project's end.
  std::array<std::vector<Period>, 2> ends;
  std::array<int, 2> lengths{};
  // The schedule's length, plus a tie-break that favours tasks with room to move. Lower is better.
  double fitness = 0;

  int length() const { return lengths[kForward]; }
};

// Makes schedules of one project, from nothing or from others. One thread at a time.
class Breeder {
 public:
  // `project` and `random` must outlive the breeder. Unless `justifies` is set, it only places
  // tasks forward.
  Breeder(const Project& project, bool justifies, Random& random);

  // An empty Packing of the right size. The Make functions overwrite one that came from here.
  Packing Blank() const;
  // Places the tasks by ascending number.
  void MakeInOrder(Packing& child);
  // Places the tasks with the longest paths first, give or take some noise.
  void MakeAtRandom(Packing& child);
  // Breeds a child that has a stretch of time from `first`, and the other tasks as `second`
  // arranges them. It sometimes moves a few tasks too, and always does if `second` is null. A child
  // that will be longer than `longest_of_use` may be left unfinished.
  void MakeFrom(const Packing& first, const Packing* second, int longest_of_use, Packing& child);

  // The sum, over all tasks, of how far apart their ends are in the two schedules.
  int Distance(const Packing& a, const Packing& b) const;
  // No schedule is shorter.
  int lower_bound() const { return lower_bound_; }
  // How many times all tasks have been placed.
  int64_t decodes() const { return decodes_; }

 private:
  void WeighTasks(const Project& project);
  void MeasurePaths(const Project& project);
  void SortByKeys(int direction, int bound);
  void MoveOneTask(int direction);
  void Decode(int direction, Packing& child);
  void Finish(int direction, int longest_of_use, Packing& child);

  const int count_;
  const bool justifies_;
  Random& random_;
  // Whether every pool is wholly free from the start. Only then is a backward schedule a valid one.
  bool symmetric_ = true;
  std::array<Decoder, 2> decoders_;
  int64_t decodes_ = 0;
  int lower_bound_ = 0;

  // By task.
  std::vector<Period> lengths_;
  // By task: its share of all the work, with busier pools counting for more. The shares sum to 1.
  std::vector<float> weights_;
  // By direction and task: the tasks that it must follow, and the longest path from its start on.
  std::array<std::vector<std::vector<int16_t>>, 2> earlier_;
  std::array<std::vector<int>, 2> paths_;

  std::vector<int> keys_;
  std::vector<int16_t> places_;
  std::vector<int16_t> order_;
};

}  // namespace rejig::packing

#endif  // REJIG_ENGINE_PACKING_BREEDER_H_
