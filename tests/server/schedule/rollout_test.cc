// The futures' player against the builder, with which it shares the rules but no bookkeeping.

#include "engine/schedule/futures/rollout.h"

#include <memory>
#include <vector>

#include "engine/planner/floor_planner.h"
#include "engine/schedule/futures/rules.h"
#include "engine/schedule/futures/training.h"
#include "gmock/gmock.h"
#include "tests/engine/support/random_floor.h"
#include "tests/server/schedule/floors.h"

namespace rejig::futures {
namespace {

struct Flattened {
  explicit Flattened(const v1::FloorFile& file) : Flattened(StateOfFile(file)) {}
  explicit Flattened(schedule::FloorState state)
      : shop(std::make_shared<const schedule::Shop>(std::move(state))), flat(*shop, Sequences()) {}

  std::vector<Sequence> Sequences() const {
    std::vector<Sequence> sequences;
    const FloorPlan floor =
        RepairFloor(shop, std::vector<UnitMemory>(shop->units().size())).value();
    for (const UnitMemory& unit : floor.units) {
      Sequence& sequence = sequences.emplace_back();
      for (const schedule::Booking& booking : unit.timetable->bookings)
        sequence.push_back(booking.step);
    }
    return sequences;
  }

  std::shared_ptr<const schedule::Shop> shop;
  FlatShop flat;
};

TEST(Rollout, TheBuilderFindsRoomForEveryStepWhereAPlayPutIt) {
  int compared = 0;
  for (int seed = 1; seed <= 150; ++seed) {
    SCOPED_TRACE(seed);
    const Flattened floor(RandomFloor({}, seed));
    const schedule::Shop& shop = *floor.shop;
    if (std::ranges::any_of(
            shop.units(), [&](const auto& unit) { return shop.DeadlockRulesOf(unit) != nullptr; }))
      continue;
    Rollout rollout(floor.flat);
    const Policy policy = PatientRule(floor.flat, rollout, /*caution=*/0);
    schedule::StepList list;
    rollout.Play(policy, AsPlanned(floor.flat), &list);
    schedule::Builder builder(shop);
    builder.Build(list, {.keep_times = true});
    for (const schedule::ListedStep& listed : list.steps) {
      EXPECT_EQ(builder.BookingOf(shop.units()[listed.unit], listed.step.part).start,
                listed.keep_holders_until);
    }
    for (int unit = 0; unit < std::ssize(shop.units()); ++unit)
      EXPECT_EQ(builder.FinishOf(unit), rollout.FinishOf(unit));
    ++compared;
  }
  EXPECT_GT(compared, 50);
}

TEST(Rollout, TrainingBeatsTheRuleInFuturesThatItHasNotSeen) {
  schedule::FloorState state =
      StateOfFile(RandomFloor({.orders = 6, .parts = 25, .every_feature = false}, 3));
  for (auto& [id, facts] : state.resources)
    facts.reliability = {240 * schedule::kMinute, 40 * schedule::kMinute};
  const Flattened floor(std::move(state));
  Sampler sampler(floor.flat, /*seed=*/1);
  const Policy rule = PlainRule(floor.flat);
  Policy trained = PatientRule(floor.flat, sampler.rollout(), /*caution=*/0);
  sampler.Allow({.evaluations = 8'000'000});
  Train(sampler, trained);
  EXPECT_GT(trained[0].lessons, 1000);

  Sampler judge(floor.flat, /*seed=*/2);
  judge.Allow({.evaluations = 4'000'000});
  EXPECT_EQ(Race(judge, {rule, trained}), 1);
  judge.Allow({.evaluations = 4'000'000});
  EXPECT_EQ(Race(judge, {trained, trained}), 0);
}

}  // namespace
}  // namespace rejig::futures
