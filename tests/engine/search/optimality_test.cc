#include <string>

#include "engine/formats/model_file.h"
#include "engine/generate/generate.h"
#include "gmock/gmock.h"
#include "tests/engine/support/brute_force.h"
#include "tests/engine/support/fixtures.h"

namespace rejig {
namespace {

// Whatever the budget, a bound must be true and a proof real; with enough, there must be a proof.
void ExpectAgreesWithBruteForce(const Problem& problem, const Situation& situation) {
  const v1::Score best = *BestScoreByBruteForce(problem.product(), situation);
  const bool ranks_workable = !problem.product().objective().weighted_only();
  for (const int64_t evaluations : {0, 24'000, 5'000'000}) {
    // Locating groups can call for backtracking, which takes some budget.
    if (evaluations == 0 && absl::IsDeadlineExceeded(Solve(problem, situation, Effort(0)).status()))
      continue;
    const v1::Plan plan = Solved(problem, situation, Effort(evaluations));
    EXPECT_LE(plan.lower_bound(), best.cost() + 1e-9);
    EXPECT_TRUE(plan.proven_optimal() || evaluations < 5'000'000);
    if (!plan.proven_optimal()) continue;
    EXPECT_NEAR(plan.score().cost(), best.cost(), 1e-9);
    EXPECT_TRUE(!ranks_workable || plan.score().workable_steps() == best.workable_steps());
  }
}

TEST(Optimality, MatchesBruteForceWithEveryRuleAndOutages) {
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto problem = Compiled(GenerateMixed(3 + seed % 4, seed));
    ExpectAgreesWithBruteForce(*problem, RandomSituation(*problem, /*timed=*/false, random));
  }
}

TEST(Optimality, MatchesBruteForceWithReturnTimesAndSkills) {
  for (int seed = 200; seed < 350; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto problem = Compiled(GenerateMixed(3 + seed % 3, seed));
    ExpectAgreesWithBruteForce(*problem, RandomSituation(*problem, /*timed=*/true, random));
  }
}

TEST(Optimality, MatchesBruteForceOnPrecedenceAndChangeovers) {
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    v1::Product product =
        seed % 2 == 0 ? GenerateGraph(7, seed) : GenerateSequencing(7, 0.05 * (seed % 5), seed);
    if (seed % 2 == 1) product.add_directions("in");
    const auto problem = Compiled(product);
    ExpectAgreesWithBruteForce(*problem, RandomSituation(*problem, /*timed=*/false, random));
  }
}

// Costs this uneven make it pay to change early, or by way of a third tool or direction.
void AddChangeCosts(const Names& names, Random& random, auto& costs) {
  for (int from = 0; from < names.size(); ++from) {
    for (int to = 0; to < names.size(); ++to) {
      v1::ChangeCost& change = *costs.Add();
      change.set_from(names[from]);
      change.set_to(names[to]);
      change.set_cost(random.Chance(0.5) ? random.Below(40) / 4.0 : 0);
    }
  }
}

TEST(Optimality, MatchesBruteForceWithCostsForPairsOfToolsAndDirections) {
  for (int seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    v1::Product product = GenerateMixed(3 + seed % 4, seed);
    // Support would make the local search confirm every move anyway.
    if (seed % 2 == 0) product.mutable_objective()->clear_support_stability();
    const Vocabulary names(product);
    if (seed % 5 != 0) AddChangeCosts(names.tools, random, *product.mutable_tool_change_costs());
    if (seed % 5 != 1)
      AddChangeCosts(names.directions, random, *product.mutable_direction_change_costs());
    const auto problem = Compiled(product);
    ExpectAgreesWithBruteForce(*problem,
                               RandomSituation(*problem, /*timed=*/seed % 3 == 0, random));
  }
}

TEST(Optimality, TakesAThirdToolOnTheWayIfThatIsCheaperThanTheDirectChange) {
  const v1::Plan plan = Solved(*Compiled(ProductFrom(R"(
    parts { id: "a" tools: "crane" } parts { id: "b" after: "a" }
    parts { id: "c" after: "b" tools: ["crane", "hand", "press"] }
    parts { id: "d" after: "c" tools: "press" }
    tool_change_costs { from: "crane" to: "press" cost: 9 }
    tool_change_costs { from: "crane" to: "hand" cost: 1.5 }
    tool_change_costs { from: "hand" to: "press" cost: 2 } objective { tool_change: 1 })")));
  EXPECT_EQ(plan.steps(2).tool(), "hand");
  EXPECT_EQ(plan.score().tool_change_cost(), 3.5);
  EXPECT_EQ(plan.score().cost(), 5.5);
  EXPECT_TRUE(plan.proven_optimal());
}

TEST(Optimality, SmallCostsBesideAHugeOneAreReportedExactlyAndNothingIsProven) {
  const v1::Plan plan = Solved(*Compiled(ProductFrom(R"(
    parts { id: "a" stations { key: "s" value: 0.015625 } } parts { id: "b" stations { key: "t" } }
    changeovers { from: "a" to: "b" cost: 0.125 } changeovers { from: "b" to: "a" cost: 1e15 }
    transports { from: "s" to: "t" cost: 0.0625 } objective {})")));
  EXPECT_EQ(plan.score().cost(), 0.203125);
  EXPECT_FALSE(plan.proven_optimal());
}

v1::Plan SolveExample(const std::string& name, const Situation& situation,
                      const SolveOptions& options) {
  return Solved(**LoadProblem("examples/" + name + ".json"), situation, options);
}

TEST(Examples, ReachTheirOptimaOnEverySeed) {
  for (int seed = 1; seed <= 20; ++seed) {
    EXPECT_EQ(SolveExample("panel", {}, Effort(400'000, seed)).score().cost(), 4.8);
    EXPECT_EQ(SolveExample("compressor", {}, Effort(400'000, seed)).score().cost(), 2.5);
    EXPECT_EQ(SolveExample("door", {}, Effort(400'000, seed)).score().cost(), 7.5);
  }
}

TEST(Examples, AreProvenOptimal) {
  for (const char* name : {"panel", "compressor", "door"}) {
    EXPECT_TRUE(SolveExample(name, {}, Effort(60'000'000)).proven_optimal()) << name;
  }
}

TEST(Examples, ThePanelPutsWhatNeedsAFailedFixtureLast) {
  const v1::Plan plan =
      SolveExample("panel", {.done = Fittings({"1"}), .resources = {{"fix-6", {.down = true}}}},
                   Effort(2'000'000));
  EXPECT_THAT(
      (std::vector{plan.steps(15).part_id(), plan.steps(16).part_id(), plan.steps(17).part_id()}),
      testing::UnorderedElementsAre("3", "16", "18"));
  EXPECT_EQ(plan.score().resource_impact_factor(), 165);
  EXPECT_EQ(plan.score().workable_steps(), 14);
  EXPECT_EQ(plan.score().cost(), 8.4);
}

}  // namespace
}  // namespace rejig
