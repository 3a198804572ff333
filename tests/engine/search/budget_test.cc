#include <algorithm>
#include <atomic>
#include <vector>

#include "engine/generate/generate.h"
#include "gmock/gmock.h"
#include "tests/engine/support/fixtures.h"

namespace rejig {
namespace {

TEST(Budget, OneSeedAndOneBudgetGiveOnePlan) {
  const auto problem = Compiled(GenerateBlocks(80, 1));
  const Situation situation{.resources = {{"fix-3", {.down = true}}}};
  for (const int threads : {1, 3}) {
    SolveOptions options = Effort(600'000, 7);
    options.threads = threads;
    EXPECT_EQ(Solved(*problem, situation, options).SerializeAsString(),
              Solved(*problem, situation, options).SerializeAsString());
  }
  // A graph has a great many equally good plans, so here the seed must show.
  const auto graph = Compiled(GenerateGraph(80, 1));
  EXPECT_NE(SequenceOf(Solved(*graph, {}, Effort(600'000, 7))),
            SequenceOf(Solved(*graph, {}, Effort(600'000, 8))));
}

TEST(Budget, ThereIsAValidPlanFromTheFirstMoment) {
  const std::atomic<bool> stop = true;
  const v1::Plan plan = Solved(*Compiled(GenerateMixed(120, 1)), {}, {.budget = {.stop = &stop}});
  EXPECT_EQ(plan.steps_size(), 120);
  EXPECT_FALSE(plan.proven_optimal());
}

TEST(Budget, TheSearchEndsAtItsDeadlineOnAFakeClock) {
  const auto problem = Compiled(GenerateGraph(200, 1));
  for (const int limit : {1, 10, 40, 400}) {
    int looks = 0;
    const Budget budget{.time_limit = absl::Milliseconds(limit),
                        .stopwatch = [&] { return absl::Milliseconds(++looks); }};
    const v1::Plan plan = Solved(*problem, {}, {.budget = budget});
    EXPECT_NEAR(plan.solve_seconds() * 1000, limit, 4);
  }
}

TEST(Budget, ProgressOnlyImprovesAndEndsAtThePlan) {
  std::vector<double> costs;
  SolveOptions options = Effort(1'000'000);
  options.threads = 2;
  options.on_progress = [&](const Progress& progress) { costs.push_back(progress.cost); };
  const v1::Plan plan = Solved(*Compiled(GenerateBlocks(60, 2)), {}, options);
  ASSERT_GT(costs.size(), 1);
  EXPECT_TRUE(std::is_sorted(costs.rbegin(), costs.rend()));
  EXPECT_NEAR(costs.back(), plan.score().cost(), 1e-6);
}

TEST(Budget, ASearchWithNoLimitIsRefused) {
  EXPECT_TRUE(absl::IsInvalidArgument(Solve(*Compiled(GenerateGraph(5, 1)), {}, {}).status()));
}

TEST(WarmStart, RepairLeavesASettledPlanAloneWhenNothingChanged) {
  const auto problem = Compiled(GenerateBlocks(40, 3));
  const Outcome settled = *Solve(*problem, {}, Effort(3'000'000));
  Situation situation{.previous = FittingsOf(settled.plan)};
  situation.done = {situation.previous[0]};
  EXPECT_EQ(FittingsOf(Repair(*problem, situation, settled.population)->plan), situation.previous);
}

TEST(WarmStart, BeatsAColdStartOnASmallBudget) {
  const auto problem = Compiled(GenerateBlocks(200, 4));
  const Outcome before = *Solve(*problem, {}, Effort(10'000'000));
  const Situation outage{.resources = {{"fix-3", {.down = true}}}};
  const v1::Score warm = Solve(*problem, outage, Effort(400'000), before.population)->plan.score();
  const v1::Score cold = Solve(*problem, outage, Effort(400'000))->plan.score();
  EXPECT_LT(std::pair(-warm.workable_steps(), warm.cost()),
            std::pair(-cold.workable_steps(), cold.cost()));
}

// Every call runs the checker, so that an invalid plan shows as an error.
TEST(WarmStart, PlansStayValidAsSituationsFollowOneAnother) {
  for (int seed = 0; seed < 12; ++seed) {
    Random random(seed);
    const auto problem =
        Compiled(seed % 2 == 0 ? GenerateMixed(40, seed) : GenerateBlocks(40, seed));
    Population population;
    for (int change = 0; change < 6; ++change) {
      const Situation situation = RandomSituation(*problem, change % 2 == 1, random);
      const auto repaired = Repair(*problem, situation, population);
      ASSERT_TRUE(repaired.ok()) << repaired.status();
      const auto improved = Solve(*problem, situation, Effort(150'000), repaired->population);
      ASSERT_TRUE(improved.ok()) << improved.status();
      if (!problem->product().objective().weighted_only()) {
        EXPECT_GE(improved->plan.score().workable_steps(), repaired->plan.score().workable_steps());
      }
      population = improved->population;
    }
  }
}

TEST(Scale, HugeAndTinyCostsNeitherOverflowNorFakeAProof) {
  v1::Product product = GenerateSequencing(6, 0, 1);
  product.mutable_changeovers(0)->set_cost(1e15);
  product.mutable_changeovers(1)->set_cost(1e-7);
  const v1::Plan plan = Solved(*Compiled(product));
  EXPECT_LT(plan.score().cost(), 1e4);
  EXPECT_FALSE(plan.proven_optimal());
}

}  // namespace
}  // namespace rejig
