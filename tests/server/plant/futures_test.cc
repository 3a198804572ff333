// Planning against sampled futures, and saying how sure a finish is.

#include <string>

#include "absl/strings/str_cat.h"
#include "engine/base/times.h"
#include "gmock/gmock.h"
#include "rejig/v1/order_calls.pb.h"
#include "tests/server/plant/plant_fixture.h"

namespace rejig {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::Not;

constexpr char kFrailJig[] = "id: 'jig' mean_up_seconds: 7200 mean_down_seconds: 3600";
// The longer step would come first by any other measure.
constexpr char kLongAndShort[] = R"(
  parts { id: "long" duration_seconds: 3600 }
  parts { id: "jigged" duration_seconds: 600 needs: "jig" })";
constexpr char kJigLast[] = R"(
  parts { id: "long" duration_seconds: 14400 }
  parts { id: "jigged" duration_seconds: 600 needs: "jig" after: "long" })";

class Futures : public PlantTest {
 protected:
  v1::Forecast ForecastOf(const std::string& id = "o") {
    return Ask<v1::GetOrderResponse>("GetOrder", "order_id: '" + id + "'").order().forecast();
  }
  int64_t Median(const std::string& id = "o") {
    return MinutesUntil(ForecastOf(id).median_finish_time());
  }
  int64_t NinetyPercent(const std::string& id = "o") {
    return MinutesUntil(ForecastOf(id).ninety_percent_finish_time());
  }
  std::vector<std::string> Why(const std::string& part) {
    const auto answer = Ask<v1::ExplainStepResponse>("ExplainStep", On(part));
    return {answer.reasons().begin(), answer.reasons().end()};
  }
};

TEST_F(Futures, WithNothingKnownTheForecastIsThePlan) {
  PutProduct("p", kLongAndShort);
  Open("o", "s", "due_time " + In(absl::Minutes(80)));
  EXPECT_EQ(Median(), 70);
  EXPECT_EQ(NinetyPercent(), 70);
  EXPECT_EQ(ForecastOf().on_time_chance(), 1);
  EXPECT_THAT(Why("jigged"), Not(Contains(HasSubstr("often fails"))));
  Pass(absl::Minutes(30));
  EXPECT_EQ(ForecastOf().on_time_chance(), 0);
  Report("jig", "DOWN");
  EXPECT_FALSE(PlanOf().has_forecast());
}

TEST_F(Futures, AStepIsDoneWhileItsFrailJigIsUpAndWhySaysSo) {
  Declare(kFrailJig);
  OpenOrder(kLongAndShort);
  EXPECT_EQ(Sequence(), "jigged long");
  EXPECT_EQ(Finish(), 70);
  EXPECT_THAT(Why("jigged"), Contains(HasSubstr(R"(because "jig" often fails: it is down 33%)")));
}

// After four hours the jig is down one time in three, and then for an hour on average. So with
// steps of 250 minutes in all, about 82 futures in 100 end within 290, and 90 within 325.
TEST_F(Futures, TheForecastIsWhatTheRatesImply) {
  evaluations_ = 1'000'000;
  Restart();
  Declare(kFrailJig);
  PutProduct("p", kJigLast);
  Open("o", "s", "due_time " + In(absl::Minutes(290)));
  EXPECT_EQ(Finish(), 250);
  EXPECT_NEAR(Median(), 258, 10);
  EXPECT_NEAR(NinetyPercent(), 325, 30);
  EXPECT_NEAR(ForecastOf().on_time_chance(), 0.79, 0.08);
  EXPECT_EQ(PlanOf().forecast().DebugString(), ForecastOf().DebugString());
}

TEST_F(Futures, ARepairThatMovesTheForecastMovesTheChanceOfBeingOnTimeToo) {
  Declare(kFrailJig);
  PutProduct("p", kJigLast);
  Open("o", "s", "due_time " + In(absl::Hours(8)));
  ASSERT_GT(ForecastOf().on_time_chance(), 0.8);
  Send("ReportResources",
       "statuses { resource_id: 'jig' availability: AVAILABILITY_DOWN "
       "expected_back_time " +
           In(absl::Hours(20)) + " }");
  ASSERT_TRUE(plant_->RepairOnce());
  ASSERT_FALSE(PlanOf().settled());
  EXPECT_GT(Median(), 19 * 60);
  EXPECT_LT(ForecastOf().on_time_chance(), 0.05);
}

TEST_F(Futures, AnOutageWithNoKnownEndStillHasAForecast) {
  Declare(kFrailJig);
  OpenOrder("parts { id: 'jigged' duration_seconds: 600 needs: 'jig' }");
  Report("jig", "DOWN");
  EXPECT_EQ(Finish(), kNoFinish);
  EXPECT_NEAR(Median(), 10 + 42, 25);
  EXPECT_GT(NinetyPercent(), Median() + 30);
  Do("HoldStep", On("jigged"));
  EXPECT_FALSE(PlanOf().has_forecast());
}

TEST_F(Futures, ARepairMovesTheLastForecastAlongWithThePlan) {
  Declare(kFrailJig);
  OpenOrder(kJigLast);
  const int64_t before = NinetyPercent();
  Send("UpdateOrder", "order_id: 'o' release_time " + In(absl::Hours(2)));
  ASSERT_TRUE(plant_->RepairOnce());
  EXPECT_FALSE(PlanOf().settled());
  EXPECT_EQ(NinetyPercent(), before + 120);
}

TEST_F(Futures, APinAndAPriorityStillComeFirst) {
  Declare(kFrailJig);
  Declare("id: 'oven' capacity: 1");
  OpenOrder(kLongAndShort);
  Do("PinStep", On("long"));
  EXPECT_EQ(Sequence(), "long jigged");
  PutProduct("baked", "parts { id: 'bake' duration_seconds: 600 needs: 'oven' needs: 'jig' }");
  Open("usual", "t", "", "baked");
  Open("urgent", "u", "priority: 1", "baked");
  EXPECT_EQ(Finish("urgent"), 10);
  EXPECT_EQ(Finish("usual"), 20);
}

TEST_F(Futures, AStepOnTheScreenStaysThereWhileItCanBeDone) {
  Declare(kFrailJig);
  Declare("id: 'other' mean_up_seconds: 7200 mean_down_seconds: 3600");
  std::string product = "parts { id: 'odd' duration_seconds: 600 needs: 'other' }";
  for (int i = 0; i < 6; ++i)
    absl::StrAppend(&product, "parts { id: 'p", i, "' duration_seconds: 600 needs: 'jig' }");
  OpenOrder(product);
  Report("other", "DOWN");
  const std::string shown = PlanOf().steps(0).part_id();
  for (int i = 0; i < 3; ++i) {
    Report("other", "DOWN", absl::StrCat("back_in_seconds: ", 6000 + 600 * i));
    EXPECT_EQ(PlanOf().steps(0).part_id(), shown);
  }
  Report("other", "UP");
  EXPECT_EQ(PlanOf().steps(0).part_id(), shown);
}

TEST_F(Futures, EachOrderOfALargeGroupHasAForecastToo) {
  Declare("id: 'jig' capacity: 4 mean_up_seconds: 7200 mean_down_seconds: 600");
  std::string product;
  for (int i = 0; i < 500; ++i)
    absl::StrAppend(&product, "parts { id: 'p", i, "' duration_seconds: 60 needs: 'jig' }");
  PutProduct("p", product);
  std::string orders;
  for (int i = 0; i < 13; ++i)
    absl::StrAppend(&orders, "orders { id: 'o", i, "' product_id: 'p' station_id: 's", i, "' }");
  Do("BatchCreateOrders", orders);
  for (const char* id : {"o0", "o12"}) {
    EXPECT_GT(Median(id), 500);
    EXPECT_GT(NinetyPercent(id), Median(id));
  }
}

}  // namespace
}  // namespace rejig
