#include <algorithm>
#include <numeric>
#include <vector>

#include "engine/base/random.h"
#include "engine/packing/decoder.h"
#include "engine/packing/packer.h"
#include "gmock/gmock.h"

namespace rejig::packing {
namespace {

// With more links and pools than one group holds, and tasks longer than one mask.
Project RandomProject(int count, Random& random) {
  Project project;
  for (int i = 0; i < 6; ++i) {
    Pool& pool = project.pools.emplace_back(Pool{1 + random.Below(kMostPoolSize)});
    for (int period = random.Chance(0.2) ? random.Below(40) : 0; period > 0; --period) {
      pool.free.push_back(random.Below(pool.size + 1));
    }
  }
  for (int i = 0; i < count; ++i) {
    Task& task =
        project.tasks.emplace_back(Task{.length = random.Below(random.Chance(0.2) ? 150 : 12),
                                        .head = random.Below(5),
                                        .tail = random.Below(5)});
    for (int other = 0; other < i; ++other) {
      if (random.Chance(0.15)) task.after.push_back({other, random.Below(3)});
    }
    for (int pool = 0; pool < 6; ++pool) {
      if (random.Chance(0.6))
        task.takes.push_back({pool, 1 + random.Below(project.pools[pool].size)});
    }
  }
  return project;
}

// One period at a time. Returns the project's length, or -1 if the order breaks a link.
int PlaceByHand(const Project& project, const std::vector<int16_t>& order,
                std::vector<Period>& ends) {
  std::vector<Pool> pools = project.pools;
  for (Pool& pool : pools) pool.free.resize(3000, pool.size);
  ends.assign(order.size(), -1);
  int length = 0;
  for (const int number : order) {
    const Task& task = project.tasks[number];
    int start = task.head;
    for (const Link link : task.after) {
      if (ends[link.task] < 0) return -1;
      start = std::max(start, ends[link.task] + link.lag);
    }
    for (int period = start; period < start + task.length; ++period) {
      for (const Share share : task.takes)
        start = pools[share.pool].free[period] < share.amount ? period + 1 : start;
    }
    for (int period = start; period < start + task.length; ++period) {
      for (const Share share : task.takes) pools[share.pool].free[period] -= share.amount;
    }
    ends[number] = static_cast<Period>(start + task.length);
    length = std::max(length, ends[number] + task.tail);
  }
  return length;
}

TEST(Decoder, EveryInstructionSetPlacesTasksAsThePlainWayDoes) {
  Random random(1);
  for (int trial = 0; trial < 60; ++trial) {
    const Project project = RandomProject(40, random);
    std::vector<int16_t> order(40);
    std::iota(order.begin(), order.end(), 0);
    std::vector<Period> expected;
    const int length = PlaceByHand(project, order, expected);
    expected.push_back(0);
    for (int set = 0; set <= static_cast<int>(BestInstructionSet()); ++set) {
      Decoder decoder(project, /*backward=*/false, static_cast<InstructionSet>(set));
      std::vector<Period> ends(41);
      decoder.Decode(order.data(), ends.data());
      ASSERT_EQ(decoder.Decode(order.data(), ends.data()), length)
          << "set " << set << ", trial " << trial;
      ASSERT_EQ(ends, expected) << "set " << set << ", trial " << trial;
    }
  }
}

TEST(Packer, FindsTheShortestScheduleOfSmallProjects) {
  Random random(2);
  for (int trial = 0; trial < 25; ++trial) {
    const Project project = RandomProject(6, random);
    std::vector<int16_t> order(6);
    std::iota(order.begin(), order.end(), 0);
    int shortest = kMostPeriods;
    std::vector<Period> ends;
    do {
      if (const int length = PlaceByHand(project, order, ends); length >= 0)
        shortest = std::min(shortest, length);
    } while (std::ranges::next_permutation(order).found);
    EXPECT_EQ(Pack(project, {.budget = {.evaluations = 100'000}}).length, shortest)
        << "trial " << trial;
  }
}

TEST(Packer, OneSeedGivesOneScheduleOnTwoThreads) {
  Random random(3);
  const Project project = RandomProject(50, random);
  const PackerSettings settings{.budget = {.evaluations = 200'000}, .threads = 2};
  const Packed packed = Pack(project, settings);
  EXPECT_GT(packed.children, 100);
  EXPECT_EQ(packed.starts, Pack(project, settings).starts);
}

}  // namespace
}  // namespace rejig::packing
