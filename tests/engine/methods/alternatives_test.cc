#include "engine/planner/alternatives.h"

#include <map>
#include <string>

#include "engine/checker/checker.h"
#include "engine/formats/model_file.h"
#include "engine/generate/generate.h"
#include "gmock/gmock.h"
#include "tests/engine/support/fixtures.h"

namespace rejig {
namespace {

int OtherPredecessors(const v1::Plan& a, const v1::Plan& b) {
  const auto predecessor = [](const v1::Plan& plan, int i) {
    return i == 0 ? "" : plan.steps(i - 1).part_id();
  };
  std::map<std::string, std::string> in_a;
  for (int i = 0; i < a.steps_size(); ++i) in_a[a.steps(i).part_id()] = predecessor(a, i);
  int count = 0;
  for (int i = 0; i < b.steps_size(); ++i) count += in_a[b.steps(i).part_id()] != predecessor(b, i);
  return count;
}

TEST(Alternatives, ThePanelHasSeveralOptimaWithAFixtureDown) {
  const auto panel = *LoadProblem("examples/panel.json");
  const Situation situation{.done = Fittings({"1"}), .resources = {{"fix-6", {.down = true}}}};
  const auto plans = *SolveAlternatives(*panel, situation, Effort(3'000'000), 3);
  ASSERT_EQ(plans.size(), 3);
  for (const Alternative& one : plans) {
    EXPECT_NEAR(one.plan.score().cost(), 8.4, 1e-9);
    EXPECT_EQ(one.plan.score().workable_steps(), 14);
  }
}

TEST(Alternatives, ABudgetThatOnlyAStopWouldEndIsSharedOutToo) {
  const std::atomic<bool> stop = false;
  v1::Method method;
  // It never proves a plan optimal, and so never ends by itself.
  method.set_name("resource-ga");
  const SolveOptions options{.budget = {.stop = &stop}, .method = method};
  EXPECT_EQ(SolveAlternatives(*Compiled(GenerateSequencing(6, 0, 1)), {}, options, 2)->size(), 2);
}

TEST(Alternatives, TheyDifferAreRankedAndCarryTheirTrueScores) {
  for (const v1::Product& product : {GenerateSequencing(20, 0.05, 1), GenerateMixed(20, 2)}) {
    const auto plans = *SolveAlternatives(*Compiled(product), {}, Effort(3'000'000), 4);
    ASSERT_EQ(plans.size(), 4);
    for (size_t i = 0; i < plans.size(); ++i) {
      EXPECT_EQ(CheckPlan(product, {}, plans[i].plan), absl::OkStatus());
      for (size_t j = 0; j < i; ++j) {
        EXPECT_GE(OtherPredecessors(plans[i].plan, plans[j].plan), std::max(7, plans[i].distance));
        EXPECT_LE(plans[j].plan.score().cost(), plans[i].plan.score().cost());
      }
    }
  }
}

TEST(Alternatives, AChainHasOnlyOne) {
  const auto chain = Compiled(ProductFrom("parts {id: 'a'} parts {id: 'b' after: 'a'}"));
  EXPECT_EQ(SolveAlternatives(*chain, {}, Effort(100'000), 3)->size(), 1);
  EXPECT_EQ(SolveAlternatives(*chain, {.done = Fittings({"a", "b"})}, Effort(100'000), 3)->size(),
            1);
}

TEST(Alternatives, RefuseATimeLimitWithNoStopwatch) {
  const SolveOptions options{.budget = {.time_limit = absl::Seconds(1)}};
  EXPECT_EQ(SolveAlternatives(*Compiled(GenerateSequencing(6, 0, 1)), {}, options, 2).status(),
            absl::InvalidArgumentError("a time limit needs a stopwatch"));
}

}  // namespace
}  // namespace rejig
