#include <map>

#include "absl/strings/str_cat.h"
#include "engine/base/random.h"
#include "engine/checker/checker.h"
#include "engine/generate/generate.h"
#include "rejig/v1/event_calls.pb.h"
#include "rejig/v1/resource_calls.pb.h"
#include "rejig/v1/step_calls.pb.h"
#include "tests/server/plant/plant_fixture.h"

namespace rejig {
namespace {

using absl::StrCat;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::SizeIs;

using Promises = PlantTest;

constexpr char kJigDown[] = "statuses { resource_id: 'jig' availability: AVAILABILITY_DOWN }";
constexpr char kJigUp[] = "statuses { resource_id: 'jig' availability: AVAILABILITY_UP }";

std::string TextOf(v1::Product product) {
  product.clear_id();
  return product.DebugString();
}

TEST_F(Promises, AnAcknowledgedChangeSurvivesACrashBeforeItIsPlanned) {
  OpenOrder(kJigProduct);
  Send("ReportResources", kJigDown);
  Restart();
  plant_->RunUntilIdle();
  EXPECT_EQ(Sequence(), "a c d b*");
  EXPECT_TRUE(PlanOf().settled());
}

TEST_F(Promises, ARetryIsAppliedOnceAcrossRestarts) {
  OpenOrder(kJigProduct);
  const std::string complete = "order_id: 'o' part_id: 'a' request_id: 'r1'";
  const int64_t revision = Ask<v1::CompleteStepResponse>("CompleteStep", complete).floor_revision();
  Do("UndoStep", "order_id: 'o' part_id: 'a'");
  Restart();
  EXPECT_EQ(Ask<v1::CompleteStepResponse>("CompleteStep", complete).floor_revision(), revision);
  plant_->RunUntilIdle();
  EXPECT_EQ(PlanOf().steps(0).state(), v1::STEP_STATE_NEXT);
  EXPECT_THAT(Refusal("StartStep", complete), HasSubstr("used for another request"));
}

TEST_F(Promises, AChangeThatCannotBeStoredIsRefusedAndLeavesNoTrace) {
  OpenOrder(kJigProduct);
  disk_fails_ = true;
  EXPECT_THAT(Refusal("ReportResources", kJigDown), HasSubstr("the disk is full"));
  disk_fails_ = false;
  Send("ReportResources", kJigDown);
  disk_fails_ = true;
  plant_->RunUntilIdle();
  EXPECT_EQ(Sequence(), "a b c d") << "a plan that is not on disk must not be shown";
  disk_fails_ = false;
  Pass(absl::Seconds(2));
  EXPECT_EQ(Sequence(), "a c d b*");
}

TEST_F(Promises, AStepThatWouldWallInAnotherIsNeitherOfferedNorAccepted) {
  OpenOrder(R"(directions: "down" parts { id: "lid" }
               parts { id: "seal" needs: "jig" obstructions { direction: "down" parts: "lid" } })");
  Report("jig", "DOWN");
  EXPECT_EQ(Sequence(), "seal* lid");
  EXPECT_THAT(PlanOf().steps(0).waiting_for(), testing::ElementsAre("jig"));
  EXPECT_THAT(Refusal("CompleteStep", "order_id: 'o' part_id: 'lid'"),
              HasSubstr(R"("seal" is walled in)"));
}

TEST_F(Promises, AChangeBringsARepairThenOneSettledPlanWithTheSameNextStep) {
  OpenOrder(TextOf(GenerateBlocks(40, 1)));
  const Stream stream = Watch("WatchPlans", "station_id: 's'");
  EXPECT_THAT(Drain(stream), SizeIs(1));
  Send("ReportResources",
       "statuses { resource_id: 'fix-1' availability: AVAILABILITY_DOWN reason: 'bent' }");
  ASSERT_TRUE(plant_->RepairOnce());
  const v1::Plan repaired = Drain(stream).at(0);
  ASSERT_TRUE(plant_->SearchOnce());
  const v1::Plan settled = Drain(stream).at(0);
  EXPECT_FALSE(plant_->RepairOnce() || plant_->SearchOnce());
  EXPECT_FALSE(repaired.settled());
  EXPECT_TRUE(settled.settled());
  EXPECT_EQ(settled.steps(0).DebugString(), repaired.steps(0).DebugString());
  EXPECT_EQ(settled.causes(0).reason(), "bent");
  EXPECT_THAT(settled.moves(),
              testing::Contains(testing::Property(&v1::Move::reason, v1::MOVE_REASON_WAITS)));
}

TEST_F(Promises, AReportThatChangesNothingCostsNothing) {
  OpenOrder(kJigProduct);
  Report("jig", "DOWN");
  const Stream stream = Watch("WatchPlans", "order_id: 'o'");
  Drain(stream);
  commits_ = searches_ = 0;
  Do("ReportResources", StrCat(kJigDown, " request_id: 'again'"));
  Report("T1", "UP");
  EXPECT_EQ(commits_ + searches_, 0);
  Report("unused", "DOWN");
  EXPECT_THAT(Drain(stream), IsEmpty());
}

TEST_F(Promises, ABurstIsMergedIntoOneRepair) {
  OpenOrder(kJigProduct);
  for (int i = 0; i < 50; ++i) Send("ReportResources", i % 2 == 0 ? kJigUp : kJigDown);
  EXPECT_TRUE(plant_->RepairOnce());
  EXPECT_FALSE(plant_->RepairOnce());
  EXPECT_EQ(Sequence(), "a c d b*");
}

TEST_F(Promises, AFlappingSensorDoesNotKeepAPlanFromSettling) {
  OpenOrder(kJigProduct);
  int settled = 0;
  for (int i = 0; i < 100; ++i) {
    Send("ReportResources", i % 2 == 0 ? kJigDown : kJigUp);
    ASSERT_TRUE(plant_->RepairOnce());
    settled += PlanOf().settled();
    now_ += absl::Milliseconds(10);
  }
  EXPECT_EQ(settled, 3) << "one for each 250 ms of the second";
}

TEST_F(Promises, ASlowSubscriberSkipsToTheNewestPlan) {
  OpenOrder(kJigProduct);
  const Stream slow = Watch("WatchPlans", "order_id: 'o'");
  for (int i = 0; i < 5; ++i) Do("ReportResources", i % 2 == 0 ? kJigDown : kJigUp);
  const std::vector<v1::Plan> seen = Drain(slow);
  ASSERT_THAT(seen, SizeIs(1));
  EXPECT_EQ(seen[0].revision(), PlanOf().revision());
}

TEST_F(Promises, AProductWithNoOrderIsRefusedWithThePartsAtFault) {
  EXPECT_THAT(
      Refusal("PutProduct",
              "product { id: 'p' parts { id: 'a' after: 'b' } parts { id: 'b' after: 'a' } }"),
      HasSubstr("precedence cycle: a -> b -> a"));
}

// Random outages, steps in and out of order, undoing and crashes, with planning cut off anywhere.
TEST_F(Promises, RevisionsOnlyRiseAndEveryPlanIsValidThroughAnyHistory) {
  const v1::Product product = GenerateMixed(12, 5);
  OpenOrder(TextOf(product));
  Random random(1);
  std::map<int64_t, std::string> seen;
  std::vector<std::string> done;
  for (int turn = 0; turn < 1000; ++turn) {
    const std::string part = StrCat("p", random.Below(12));
    const std::string step = StrCat("order_id: 'o' part_id: '", part, "'");
    const int act = random.Below(10);
    if (act < 3 && Try("CompleteStep", step).ok()) done.push_back(part);
    if (act == 3 && Try("UndoStep", step).ok()) std::erase(done, part);
    if (act == 4 || act == 5) {
      Send("ReportResources", StrCat("statuses { resource_id: 'fix-", random.Below(3),
                                     "' availability: ", act - 3, " }"));
    }
    if (act == 6 && random.Chance(0.3)) Restart();
    const bool repaired = random.Chance(0.7) && plant_->RepairOnce();
    if (random.Chance(0.5)) plant_->SearchOnce();

    const v1::Plan plan = PlanOf();
    ASSERT_TRUE(seen.empty() || plan.revision() >= seen.rbegin()->first);
    ASSERT_EQ(seen.try_emplace(plan.revision(), plan.DebugString()).first->second,
              plan.DebugString());
    if (!repaired) continue;
    Situation facts;
    for (const std::string& id : done) facts.done.push_back({.part_id = id});
    ASSERT_THAT(JudgePlan(product, facts, plan).faults, IsEmpty()) << "turn " << turn;
  }
  EXPECT_GT(seen.size(), 100);
}

TEST_F(Promises, EventsArePagedAndWatchedWithNoGaps) {
  for (int i = 0; i < 130; ++i)
    Send("ReportResources", StrCat(i % 2 == 0 ? kJigDown : kJigUp, " actor: 'mes'"));
  const auto page = Ask<v1::ListEventsResponse>("ListEvents");
  const auto rest = Ask<v1::ListEventsResponse>(
      "ListEvents", StrCat("page_token: '", page.next_page_token(), "'"));
  EXPECT_EQ(rest.events(0).floor_revision(), 101);
  EXPECT_EQ(rest.events(29).actor(), "mes");
  EXPECT_EQ(rest.next_page_token(), "");

  const Stream stream = Watch("WatchEvents", "after_floor_revision: 7");
  int64_t expected = 8;
  while (const auto message = stream->Poll().value()) {
    const auto& response = static_cast<const v1::WatchEventsResponse&>(*message);
    if (!response.has_event()) continue;
    ASSERT_EQ(response.event().floor_revision(), expected++);
  }
  EXPECT_EQ(expected, 131);
}

TEST_F(Promises, EveryCallHasAHandlerThatSurvivesAnEmptyRequest) {
  for (int i = 0; i < api::ShopFloorDescriptor().method_count(); ++i) {
    const google::protobuf::MethodDescriptor& method = *api::ShopFloorDescriptor().method(i);
    if (method.name() == "ImportCad") {
      EXPECT_TRUE(absl::IsInvalidArgument(TryWatch(method.name(), "").status()));
    } else if (method.server_streaming()) {
      EXPECT_NE(Watch(method.name(), "")->Poll().value(), nullptr);
    } else {
      EXPECT_FALSE(absl::IsUnimplemented(Try(method.name(), ""))) << method.name();
    }
  }
}

}  // namespace
}  // namespace rejig
