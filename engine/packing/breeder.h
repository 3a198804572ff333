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
  // By direction, in which each counts from its own zero.
  std::array<std::vector<Period>, 2> ends;
  std::array<int, 2> lengths{};
  // Its length, and below that how little room its tasks have to move. Lower is better.
  double fitness = 0;

  int length() const { return lengths[kForward]; }
};

// Makes schedules of one project, from nothing or from others. One thread at a time.
class Breeder {
 public:
  // Both must outlive it. Unless it `justifies`, it only ever places tasks forward.
  Breeder(const Project& project, bool justifies, Random& random);

  // Each of the next three overwrites a Packing that came from here.
  Packing Blank() const;
  // Places the tasks in the order of their numbers.
  void MakeInOrder(Packing& child);
  // Places those with the longest paths first, give or take some noise.
  void MakeAtRandom(Packing& child);
  // Takes a stretch of time from `first` and the rest in the order of `second`, and may move a few
  // tasks. With no second parent it always does. It may leave a child unfinished that will be
  // longer than `longest_of_use`.
  void MakeFrom(const Packing& first, const Packing* second, int longest_of_use, Packing& child);

  // How far apart the tasks of two schedules lie, in sum.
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
  // A backward schedule is then a true one.
  bool symmetric_ = true;
  std::array<Decoder, 2> decoders_;
  int64_t decodes_ = 0;
  int lower_bound_ = 0;

  // By task.
  std::vector<Period> lengths_;
  // Its share of the work of the busiest pools. They sum to 1.
  std::vector<float> weights_;
  // By direction and task: those that it must follow, and the longest path from its start on.
  std::array<std::vector<std::vector<int16_t>>, 2> earlier_;
  std::array<std::vector<int>, 2> paths_;

  std::vector<int> keys_;
  std::vector<int16_t> places_;
  std::vector<int16_t> order_;
};

}  // namespace rejig::packing

#endif  // REJIG_ENGINE_PACKING_BREEDER_H_
