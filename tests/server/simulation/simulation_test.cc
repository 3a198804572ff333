#include <map>

#include "engine/generate/generate.h"
#include "engine/model/checker.h"
#include "gmock/gmock.h"
#include "server/simulation/timeline.h"
#include "spdlog/spdlog.h"

namespace rejig::simulation {
namespace {

Scenario Stormy(const v1::Product& product) {
  spdlog::set_level(spdlog::level::off);
  Scenario scenario = MakeScenario(product).value();
  scenario.failure_interval = absl::Minutes(30);
  return scenario;
}

// Checks each plan against the work really started, and against the plan before it.
class Auditor {
 public:
  explicit Auditor(const v1::Product& product) : product_(product) {}

  void operator()(const v1::Plan& plan, const std::vector<Work>& work) {
    Situation facts;
    for (const Work& started : work) {
      if (started.order_id == plan.order_id())
        facts.done.push_back({started.step.part_id(), started.step.direction()});
    }
    ASSERT_THAT(JudgePlan(product_, facts, plan).faults, testing::IsEmpty());
    const v1::Step* next = FirstUnstarted(plan);
    EXPECT_TRUE(next == nullptr || next->state() == v1::STEP_STATE_NEXT ||
                !next->waiting_for().empty());
    EXPECT_FALSE(plan.causes().empty());

    const v1::Plan before = std::exchange(last_[plan.order_id()], plan);
    EXPECT_EQ(plan.revision(), before.revision() + 1);
    EXPECT_GE(plan.floor_revision(), before.floor_revision());
    const bool improves =
        before.revision() > 0 && plan.previous_revision() == before.previous_revision();
    if (!improves || plan.floor_revision() != before.floor_revision() || !plan.settled()) return;
    EXPECT_FALSE(before.settled());
    const v1::Step* shown = FirstUnstarted(before);
    if (shown == nullptr || shown->state() != v1::STEP_STATE_NEXT) return;
    EXPECT_EQ(next->part_id(), shown->part_id());
  }

 private:
  const v1::Product& product_;
  std::map<std::string, v1::Plan> last_;
};

void ExpectNoRiveterInTwoPlaces(const Run& run) {
  std::map<std::string, absl::Time> busy_until;
  for (const Work& work : run.work) {
    for (const v1::Assignment& job : work.step.assignments()) {
      EXPECT_LE(std::exchange(busy_until[job.resource_id()], work.until), work.from);
    }
  }
}

TEST(Simulation, EveryPlanKeepsThePromisesOverManySeeds) {
  for (const v1::Product& product : {GenerateBlocks(10, 1), GenerateGraph(10, 2)}) {
    Scenario scenario = Stormy(product);
    scenario.stations = 3;
    for (int seed = 1; seed <= 15; ++seed) {
      SCOPED_TRACE(seed);
      const auto run =
          Simulate(scenario, Policy::kRejig, seed, Auditor(scenario.problem->product()));
      ASSERT_TRUE(run.ok()) << run.status();
      EXPECT_EQ(run->work.size(), 40);
      ExpectNoRiveterInTwoPlaces(*run);
    }
  }
}

TEST(Simulation, ASeedGivesOneRunAndReplanningWaitsLessThanTheFixedSequence) {
  const Scenario scenario = Stormy(GenerateBlocks(12, 3));
  absl::Duration fixed;
  absl::Duration rejig;
  for (int seed = 1; seed <= 6; ++seed) {
    fixed += Simulate(scenario, Policy::kFixed, seed)->waiting;
    rejig += Simulate(scenario, Policy::kRejig, seed)->waiting;
  }
  EXPECT_LT(rejig, fixed);
  EXPECT_EQ(Simulate(scenario, Policy::kRejig, 1)->finish,
            Simulate(scenario, Policy::kRejig, 1)->finish);
}

TEST(Simulation, TheTimelineShowsEveryPolicyAndKeepsNamesAsText) {
  v1::Product product = GenerateGraph(4, 1);
  product.set_id("<img src=x>");
  const Scenario scenario = Stormy(product);
  std::vector<simulation::Run> runs;
  runs.reserve(kPolicies.size());
  for (const Policy policy : kPolicies) runs.push_back(Simulate(scenario, policy, 1).value());
  EXPECT_THAT(TimelinePage(scenario, DrawIncidents(scenario, 1), runs),
              testing::AllOf(
                  testing::HasSubstr("&lt;img src=x&gt;"), testing::Not(testing::HasSubstr("<img")),
                  testing::HasSubstr("first ready"), testing::HasSubstr("order 4, part p3")));
}

}  // namespace
}  // namespace rejig::simulation
