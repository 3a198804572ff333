#include "engine/checker/checker.h"

#include <functional>
#include <string>
#include <vector>

#include "engine/model/admission.h"
#include "gmock/gmock.h"
#include "tests/engine/support/fixtures.h"

namespace rejig {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

// A pump: the seal and the shaft go in from above, and the lid then shuts that way.
class PumpTest : public testing::Test {
 protected:
  const std::shared_ptr<const Problem> pump_ = Compiled(ProductFrom(R"(
    directions: ["down", "side"] base_part: "body"
    parts { id: "body" directions: "down" tools: "crane" stations { key: "s1" value: 1 } }
    parts { id: "seal" directions: "down" needs: "jig" obstructions { direction: "down" parts: "lid" } }
    parts { id: "shaft" tools: "press" obstructions { direction: "down" parts: "lid" }
            located_by { parts: "seal" } located_by { parts: "lid" } }
    parts { id: "lid" directions: "down" tools: "crane" stations { key: "s2" value: 2 } }
    parts { id: "label" after: "lid" }
    connections { a: "body" b: "seal" kind: CONNECTION_KIND_CONTACT }
    connections { a: "body" b: "lid" kind: CONNECTION_KIND_STABLE }
    changeovers { from: "seal" to: "shaft" cost: 0.5 }
    transports { from: "s1" to: "s2" cost: 4 })"));
  const std::vector<Fitting> order_ = {{"body", "down", "crane", "s1"},
                                       {"seal", "down", "", "s1"},
                                       {"shaft", "side", "press", "s1"},
                                       {"lid", "down", "crane", "s2"},
                                       {"label", "down", "", "s2"}};

  std::string RefusalAfter(const std::function<void(v1::Plan&)>& tamper) const {
    v1::Plan plan = *PlanInOrder(*pump_, {}, order_);
    tamper(plan);
    return std::string(CheckPlan(pump_->product(), {}, plan).message());
  }
};

TEST_F(PumpTest, ScoreMatchesAReckoningByDefinition) {
  Situation situation{.done = Fittings({"body"}),
                      .previous = Fittings({"body", "seal", "lid", "label", "shaft"})};
  situation.resources["press"].down = true;
  const v1::Score score = PlanInOrder(*pump_, situation, order_)->score();
  EXPECT_EQ(score.workable_steps(), 1);
  EXPECT_EQ(score.resource_impact_factor(), 5 + 4 + 2 + 1);
  EXPECT_EQ(score.adjacent_stability(), 1);
  EXPECT_EQ(score.support_stability(), 3);
  EXPECT_EQ(score.direction_changes(), 2);
  EXPECT_EQ(score.tool_changes(), 2);
  EXPECT_EQ(score.setup_changes(), 2);
  EXPECT_EQ(score.disruption(), 2);
  EXPECT_DOUBLE_EQ(score.cost(), 0.6 * 3 + 0.2 * 7 + 0.2 * 2 + 0.2 * 2 + 0.1 * 2 + 3 + 4 + 0.5);
}

TEST_F(PumpTest, CheckerCatchesEachKindOfLie) {
  const auto swap = [](int a, int b) {
    return [=](v1::Plan& plan) { plan.mutable_steps()->SwapElements(a, b); };
  };
  EXPECT_EQ(RefusalAfter([](v1::Plan&) {}), "");
  EXPECT_THAT(RefusalAfter(swap(0, 1)), HasSubstr(R"("body" is the base part)"));
  EXPECT_THAT(RefusalAfter(swap(3, 4)), HasSubstr(R"("label" must come after "lid")"));
  EXPECT_THAT(RefusalAfter(swap(1, 2)), HasSubstr("none of its locating groups"));
  EXPECT_THAT(RefusalAfter(swap(1, 3)), HasSubstr(R"("seal" is obstructed along down by "lid")"));
  EXPECT_THAT(RefusalAfter([](v1::Plan& p) { p.mutable_steps()->RemoveLast(); }),
              HasSubstr(R"("label" is missing)"));
  EXPECT_THAT(RefusalAfter([](v1::Plan& p) { p.mutable_steps(0)->set_tool("press"); }),
              HasSubstr(R"(has no tool "press")"));
  EXPECT_THAT(RefusalAfter([](v1::Plan& p) { p.mutable_steps(1)->add_waiting_for("jig"); }),
              HasSubstr("wrong waitingFor"));
  EXPECT_THAT(RefusalAfter([](v1::Plan& p) { p.mutable_score()->set_tool_changes(0); }),
              HasSubstr("score.toolChanges: it says 0, but is 2"));
}

TEST_F(PumpTest, APlannersOwnOrderGetsTheBestChoicesOrItsFaults) {
  const auto plan = PlanInOrder(*pump_, {}, Fittings({"body", "seal", "shaft", "lid", "label"}));
  EXPECT_EQ(plan->score().direction_changes(), 0);
  EXPECT_THAT(PlanInOrder(*pump_, {}, Fittings({"body", "lid", "seal", "shaft", "label"}))
                  .status()
                  .ToString(),
              HasSubstr(R"(steps[2]: part "seal" is obstructed)"));
}

TEST_F(PumpTest, AStepIsAdmittedAlongItsClearDirections) {
  EXPECT_THAT(*AdmitStep(*pump_, {"body", "seal"}, "shaft"), ElementsAre("down", "side"));
  EXPECT_THAT(*AdmitStep(*pump_, {"body", "seal", "lid"}, "shaft"), ElementsAre("side"));
}

TEST_F(PumpTest, AStepIsRefusedWithItsReason) {
  const auto refusal = [&](const std::vector<std::string>& placed, const std::string& part) {
    return AdmitStep(*pump_, placed, part).status().ToString();
  };
  EXPECT_THAT(refusal({}, "seal"), HasSubstr(R"(the base part "body" comes first)"));
  EXPECT_THAT(refusal({"body"}, "label"), HasSubstr(R"(it comes after "lid")"));
  EXPECT_THAT(refusal({"body"}, "shaft"), HasSubstr(R"(it needs "seal", or else "lid")"));
  EXPECT_THAT(refusal({"body"}, "lid"), HasSubstr(R"(part "seal" is walled in)"));
  EXPECT_THAT(refusal({"body"}, "body"), HasSubstr("already in place"));
  EXPECT_THAT(refusal({"body"}, "ghost"), HasSubstr("NOT_FOUND"));
}

TEST_F(PumpTest, ReworkTakesOffWhatCoversOrRestsOnThePart) {
  const std::vector<std::string> placed = {"body", "seal", "shaft", "lid", "label"};
  EXPECT_THAT(*MustComeOffFirst(*pump_, placed, "shaft"), ElementsAre());
  EXPECT_THAT(*MustComeOffFirst(*pump_, placed, "lid"), ElementsAre("label"));
  EXPECT_THAT(*MustComeOffFirst(*pump_, placed, "seal"), ElementsAre("label", "lid", "shaft"));
}

TEST_F(PumpTest, DoneWorkThatWallsAPartInIsRefusedByName) {
  const absl::Status status = Repair(*pump_, {.done = Fittings({"body", "lid"})}).status();
  EXPECT_TRUE(absl::IsFailedPrecondition(status));
  EXPECT_THAT(status.ToString(), HasSubstr(R"("seal")"));
}

TEST_F(PumpTest, DoneWorkIsAFactThatTheRulesDoNotBind) {
  EXPECT_THAT(SequenceOf(Solved(*pump_, {.done = Fittings({"label", "shaft"})})),
              testing::StartsWith("label shaft "));
}

}  // namespace
}  // namespace rejig
