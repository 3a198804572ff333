#include <fstream>

#include "rejig/v1/event_calls.pb.h"
#include "rejig/v1/order_calls.pb.h"
#include "rejig/v1/product_calls.pb.h"
#include "rejig/v1/resource_calls.pb.h"
#include "rejig/v1/step_calls.pb.h"
#include "server/store/location.h"
#include "tests/server/plant/plant_fixture.h"

namespace rejig {
namespace {

class Version1 : public PlantTest {
  void SetUp() override {
    std::unique_ptr<Database> database = StoreLocation{folder_.Path("data")}.Hold().value();
    std::ifstream dump("tests/server/plant/version_1.sql");
    std::string statement;
    std::getline(dump, statement);
    while (std::getline(dump, statement))
      ASSERT_EQ(database->Run(statement), absl::OkStatus()) << statement;
    database.reset();
    Restart();
  }
};

TEST_F(Version1, OpensWhole) {
  EXPECT_THAT(Refusal("ListOrders", ""), testing::HasSubstr("UNAUTHENTICATED"));
  // It opens only this test's store.
  secret_ = "rejig_QAJAVZFXXALLXV65ZAGVD5QK3BWHMLU2KS2QRJHH3PFCT85GKD8J";
  EXPECT_EQ(Ask<v1::GetProductResponse>("GetProduct", "product_id: 'pump'").product().name(),
            "Pump");
  const auto orders = Ask<v1::ListOrdersResponse>("ListOrders").orders();
  ASSERT_EQ(orders.size(), 2);
  EXPECT_EQ(orders[0].state(), v1::ORDER_STATE_CANCELLED);
  EXPECT_EQ(std::tuple(orders[1].priority(), orders[1].product_revision(), orders[1].done_steps()),
            std::tuple(3, 1, 1));
  const auto resource = [&](const std::string& id) {
    return Ask<v1::GetResourceResponse>("GetResource", "resource_id: '" + id + "'").resource();
  };
  EXPECT_EQ(resource("jig").status().reason(), "clamp is bent");
  EXPECT_EQ(resource("riveter-1").resource().calendar().time_zone(), "Europe/Berlin");
  EXPECT_EQ(resource("riveter-1").claims(0).part_id(), "seal");
  const auto events = Ask<v1::ListEventsResponse>("ListEvents").events();
  ASSERT_EQ(events.size(), 11);
  EXPECT_EQ(events[6].request_id(), "first-step");
  EXPECT_EQ(
      Ask<v1::CompleteStepResponse>(
          "CompleteStep", "order_id: 'open' part_id: 'body' request_id: 'first-step' actor: 'mes'")
          .floor_revision(),
      7);

  const v1::Plan stored = PlanOf("open");
  EXPECT_EQ(stored.steps(1).state(), v1::STEP_STATE_RUNNING);
  Report("jig", "UP");
  EXPECT_EQ(Sequence("open"), "body seal lid 铭牌*");
  EXPECT_GT(PlanOf("open").revision(), stored.revision());
}

}  // namespace
}  // namespace rejig
