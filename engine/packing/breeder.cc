#include "engine/packing/breeder.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numeric>

namespace rejig::packing {
namespace {

// The stretch that a child takes from its first parent, as shares of that parent's length.
constexpr double kShortestStretch = 0.15;
constexpr double kLongestStretch = 0.6;
// How often a child of two parents also has tasks moved, how many at most, and how far at most, as
// a share of all tasks.
constexpr double kMutationShare = 0.3;
constexpr int kMostMoves = 3;
constexpr double kFarthestMove = 0.3;
// The most noise on a random schedule's priorities, as a share of the longest path.
constexpr double kMostNoise = 0.6;
// The weight of the tie-break in a fitness. With this, schedules of equal length differ in fitness
// by about one period at most.
constexpr double kRoomWeight = 4;

}  // namespace

Breeder::Breeder(const Project& project, bool justifies, Random& random)
    : count_(static_cast<int>(project.tasks.size())),
      justifies_(justifies),
      random_(random),
      decoders_{Decoder(project, /*backward=*/false), Decoder(project, /*backward=*/true)},
      keys_(count_),
      order_(count_) {
  for (const Pool& pool : project.pools) symmetric_ = symmetric_ && pool.free.empty();
  for (const Task& task : project.tasks) lengths_.push_back(static_cast<Period>(task.length));
  WeighTasks(project);
  MeasurePaths(project);
}

void Breeder::WeighTasks(const Project& project) {
  std::vector<double> loads(project.pools.size());
  for (const Task& task : project.tasks) {
    for (const Share share : task.takes) {
      loads[share.pool] +=
          static_cast<double>(task.length) * share.amount / project.pools[share.pool].size;
    }
  }
  for (const double load : loads)
    lower_bound_ = std::max(lower_bound_, static_cast<int>(std::ceil(load - 1e-6)));
  double total = 0;
  for (const Task& task : project.tasks) {
    double weight = 0;
    for (const Share share : task.takes) {
      weight +=
          loads[share.pool] * loads[share.pool] * share.amount / project.pools[share.pool].size;
    }
    total += weights_.emplace_back(static_cast<float>(weight * task.length));
  }
  for (float& weight : weights_) weight /= static_cast<float>(std::max(total, 1e-9));
}

void Breeder::MeasurePaths(const Project& project) {
  for (const int direction : {kForward, kBackward}) earlier_[direction].resize(count_);
  for (int i = 0; i < count_; ++i) {
    const Task& task = project.tasks[i];
    int start = task.head;
    for (const Link link : task.after) {
      earlier_[kForward][i].push_back(static_cast<int16_t>(link.task));
      earlier_[kBackward][link.task].push_back(static_cast<int16_t>(i));
      start = std::max(start, paths_[kBackward][link.task] + link.lag);
    }
    paths_[kBackward].push_back(start + task.length);
    paths_[kForward].push_back(task.tail);
    lower_bound_ = std::max(lower_bound_, start + task.length + task.tail);
  }
  for (int i = count_ - 1; i >= 0; --i) {
    std::vector<int>& paths = paths_[kForward];
    paths[i] += lengths_[i];
    for (const Link link : project.tasks[i].after)
      paths[link.task] = std::max(paths[link.task], link.lag + paths[i]);
  }
}

Packing Breeder::Blank() const {
  return {.ends = {std::vector<Period>(count_ + 1), std::vector<Period>(count_ + 1)}};
}

// A counting sort of the tasks by their keys, which are below `bound`. Ties are broken so that the
// links still hold.
void Breeder::SortByKeys(int direction, int bound) {
  places_.assign(bound + 1, 0);
  for (const int key : keys_) ++places_[key + 1];
  std::partial_sum(places_.begin(), places_.end(), places_.begin());
  if (direction == kForward) {
    for (int i = 0; i < count_; ++i) order_[places_[keys_[i]]++] = static_cast<int16_t>(i);
  } else {
    for (int i = count_ - 1; i >= 0; --i) order_[places_[keys_[i]]++] = static_cast<int16_t>(i);
  }
}

// Moves one random task earlier or later in the list, no further than its links allow.
void Breeder::MoveOneTask(int direction) {
  int place = random_.Below(count_);
  const int16_t task = order_[place];
  const int step = random_.Chance(0.5) ? -1 : 1;
  const std::vector<int16_t>& linked = earlier_[step < 0 ? direction : 1 - direction][task];
  const int distance = 2 + static_cast<int>(count_ * kFarthestMove * random_.Unit());
  const int goal = std::clamp(place + step * distance, 0, count_ - 1);
  for (; place != goal && std::ranges::count(linked, order_[place + step]) == 0; place += step) {
    order_[place] = order_[place + step];
  }
  order_[place] = task;
}

void Breeder::Decode(int direction, Packing& child) {
  ++decodes_;
  child.lengths[direction] =
      decoders_[direction].Decode(order_.data(), child.ends[direction].data());
}

// Places the tasks as order_ lists them, and then justifies the schedule: shifts all tasks to the
// other end, which closes gaps, and back again for as long as that shortens it.
void Breeder::Finish(int direction, int longest_of_use, Packing& child) {
  Decode(direction, child);
  for (bool goes_on = justifies_; goes_on;) {
    const int length = child.lengths[direction];
    for (int i = 0; i < count_; ++i) keys_[i] = length - child.ends[direction][i];
    direction = 1 - direction;
    SortByKeys(direction, length + 1);
    Decode(direction, child);
    const int shifted = child.lengths[direction];
    goes_on =
        symmetric_ ? shifted < length && shifted <= longest_of_use + 1 : direction != kForward;
  }
  float ends = 0;
  const Period* early = child.ends[kForward].data();
  const Period* late = child.ends[justifies_ ? kBackward : kForward].data();
  for (int i = 0; child.length() <= longest_of_use && i < count_; ++i) {
    ends += weights_[i] * static_cast<float>(early[i] + late[i]);
  }
  // A task that ends early both forward and backward has room to move, so a low sum is good.
  child.fitness = child.length() + kRoomWeight * ends / (child.length() + 10);
}

void Breeder::MakeInOrder(Packing& child) {
  std::iota(order_.begin(), order_.end(), int16_t{0});
  Finish(kForward, kMostPeriods, child);
}

void Breeder::MakeAtRandom(Packing& child) {
  const int direction = justifies_ ? random_.Below(2) : kForward;
  const int longest = std::ranges::max(paths_[direction]);
  const int noise = 1 + static_cast<int>(kMostNoise * random_.Unit() * longest);
  for (int turn = 0; turn < count_; ++turn) {
    const int i = direction == kForward ? turn : count_ - 1 - turn;
    keys_[i] = longest - paths_[direction][i] + random_.Below(noise);
    for (const int other : earlier_[direction][i]) keys_[i] = std::max(keys_[i], keys_[other]);
  }
  SortByKeys(direction, longest + noise);
  Finish(direction, kMostPeriods, child);
}

void Breeder::MakeFrom(const Packing& first, const Packing* second, int longest_of_use,
                       Packing& child) {
  const int direction = justifies_ ? random_.Below(2) : kForward;
  const Packing& other = second != nullptr ? *second : first;
  const int length = first.lengths[direction];
  const int span = std::max(length, other.lengths[direction]) + 1;
  const int stretch = static_cast<int>(
      length * (kShortestStretch + (kLongestStretch - kShortestStretch) * random_.Unit()));
  const int from = random_.Below(length - stretch + 1);
  const int until = from + stretch;
  const Period* own_ends = first.ends[direction].data();
  const Period* other_ends = other.ends[direction].data();
  for (int i = 0; i < count_; ++i) {
    const int start = own_ends[i] - lengths_[i];
    const int other_start = other_ends[i] - lengths_[i];
    keys_[i] = start < from    ? other_start
               : start < until ? span + start - from
                               : span + stretch + other_start;
  }
  SortByKeys(direction, 2 * span + stretch);
  if (second == nullptr || random_.Chance(kMutationShare)) {
    for (int moves = 1 + random_.Below(kMostMoves); moves > 0; --moves) MoveOneTask(direction);
  }
  Finish(direction, longest_of_use, child);
}

int Breeder::Distance(const Packing& a, const Packing& b) const {
  const Period* x = a.ends[kForward].data();
  const Period* y = b.ends[kForward].data();
  int sum = 0;
  for (int i = 0; i < count_; ++i)
    sum += static_cast<Period>(std::max(x[i], y[i]) - std::min(x[i], y[i]));
  return sum;
}

}  // namespace rejig::packing
