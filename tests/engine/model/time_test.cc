#include <string>
#include <vector>

#include "gmock/gmock.h"
#include "tests/engine/support/fixtures.h"

namespace rejig {
namespace {

using testing::ElementsAre;
using testing::UnorderedElementsAre;

absl::Time Minute(int minutes) { return absl::UnixEpoch() + absl::Minutes(minutes); }
ResourceState BackAt(int minute) { return {.absences = {{.until = Minute(minute)}}}; }

v1::Plan PlanWithJig(const ResourceState& jig) {
  const auto problem = Compiled(ProductFrom(R"(
    parts { id: "a" duration_seconds: 600 tools: "T1" }
    parts { id: "b" duration_seconds: 600 tools: "T1" needs: "jig" }
    parts { id: "c" duration_seconds: 600 tools: "T2" }
    parts { id: "d" duration_seconds: 600 tools: "T2" after: "c" }
    base_part: "a" objective { tool_change: 1 })"));
  return Solved(*problem, {.resources = {{"jig", jig}}});
}

TEST(Time, AFixtureThatIsBackInTimeCausesNoChangeover) {
  const v1::Plan plan = PlanWithJig(BackAt(5));
  EXPECT_EQ(SequenceOf(plan), "a b c d");
  EXPECT_EQ(plan.steps(1).state(), v1::STEP_STATE_QUEUED);
  EXPECT_EQ(plan.planned_finish_time().seconds(), 2400);
  EXPECT_TRUE(plan.proven_optimal());
}

TEST(Time, AToolChangeBeatsAQuarterHourOfWaiting) {
  const v1::Plan plan = PlanWithJig(BackAt(25));
  EXPECT_EQ(SequenceOf(plan), "a c d b");
  EXPECT_EQ(plan.score().waiting_seconds(), 0);
}

TEST(Time, AWaitWithAKnownEndIsWorkableAndCosts) {
  const v1::Plan plan = PlanWithJig(BackAt(45));
  EXPECT_EQ(SequenceOf(plan), "a c d b");
  EXPECT_EQ(plan.score().waiting_seconds(), 900);
  EXPECT_EQ(plan.score().workable_steps(), 4);
  EXPECT_EQ(plan.score().cost(), 17);
  EXPECT_THAT(plan.steps(3).waiting_for(), ElementsAre("jig"));
  EXPECT_EQ(plan.steps(3).planned_start_time().seconds(), 45 * 60);
}

TEST(Time, AWaitWithNoKnownEndLeavesTimesUnset) {
  const v1::Plan plan = PlanWithJig({.down = true});
  EXPECT_EQ(SequenceOf(plan), "a c d b");
  EXPECT_EQ(plan.score().workable_steps(), 3);
  EXPECT_FALSE(plan.steps(3).has_planned_start_time());
  EXPECT_FALSE(plan.has_planned_finish_time());
}

TEST(Time, AStepRunsIntoABreakButNotIntoMaintenance) {
  EXPECT_EQ(SequenceOf(PlanWithJig({.absences = {{Minute(15), Minute(25)}}})), "a b c d");
  EXPECT_EQ(SequenceOf(PlanWithJig({.absences = {{Minute(15), Minute(25), true}}})), "a c d b");
}

std::vector<std::string> JobsOf(const v1::Step& step) {
  std::vector<std::string> jobs;
  for (const v1::Assignment& job : step.assignments())
    jobs.push_back(job.need() + "=" + job.resource_id());
  return jobs;
}

TEST(Skills, TwoNeedsAreNeverMetByOnePerson) {
  const auto problem = Compiled(ProductFrom(R"(parts { id: "skin" needs: ["rivet", "inspect"] })"));
  Situation situation{
      .resources = {{"op-1", {.skills = {"rivet", "inspect"}}}, {"op-2", {.skills = {"rivet"}}}}};
  EXPECT_THAT(JobsOf(Solved(*problem, situation).steps(0)),
              UnorderedElementsAre("rivet=op-2", "inspect=op-1"));

  situation.resources["op-2"].absences = {{.until = Minute(30)}};
  EXPECT_EQ(Solved(*problem, situation).score().waiting_seconds(), 1800);

  situation.resources["op-2"].down = true;
  EXPECT_EQ(Solved(*problem, situation).score().workable_steps(), 0);
}

TEST(Skills, SomeoneNeededByIdCannotAlsoBringASkill) {
  const auto problem = Compiled(ProductFrom(R"(parts { id: "skin" needs: ["op-1", "rivet"] })"));
  const v1::Plan plan = Solved(*problem, {.resources = {{"op-1", {.skills = {"rivet"}}}}});
  EXPECT_THAT(plan.steps(0).waiting_for(), ElementsAre("rivet"));
}

TEST(Resources, AToolOrStationThatIsUpIsChosenEvenAtNoGain) {
  const auto problem = Compiled(ProductFrom(R"(
    parts { id: "a" tools: ["T1", "T2"] stations { key: "s1" } stations { key: "s2" } }
    objective { weighted_only: true })"));
  const v1::Plan plan =
      Solved(*problem, {.resources = {{"T1", {.down = true}}, {"s1", {.down = true}}}});
  EXPECT_EQ(plan.steps(0).tool(), "T2");
  EXPECT_EQ(plan.steps(0).station_id(), "s2");
}

TEST(Resources, AProductWithNoStationsWaitsForItsOrders) {
  const auto problem = Compiled(ProductFrom(R"(parts { id: "a" })"));
  const v1::Plan plan =
      Solved(*problem, {.resources = {{"bay", {.down = true}}}, .station_id = "bay"});
  EXPECT_THAT(plan.steps(0).waiting_for(), ElementsAre("bay"));
}

}  // namespace
}  // namespace rejig
