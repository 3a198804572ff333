#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "server/api/errors.h"
#include "tests/server/plant/plant_fixture.h"

namespace rejig {
namespace {

std::string KindsAndValues(const Reasons& reasons) {
  return absl::StrJoin(reasons, "; ", [](std::string* out, v1::Reason reason) {
    EXPECT_NE(reason.text(), "");
    reason.clear_text();
    *out +=
        absl::StrReplaceAll(reason.ShortDebugString(), {{"kind: REASON_KIND_", ""}, {"\"", ""}});
  });
}

class RefusalReasons : public PlantTest {
 protected:
  std::string Why(const std::string& call, const std::string& request) {
    return KindsAndValues(api::ReasonsToSend(Try(call, request)));
  }
};

TEST_F(RefusalReasons, NameWhatIsUnknownOrWrong) {
  OpenOrder(kJigProduct);
  EXPECT_EQ(Why("StartStep", On("a", "x")), "NO_SUCH_ORDER order_ids: x");
  EXPECT_EQ(Why("StartStep", On("x")), "NO_SUCH_PART part_ids: x");
  EXPECT_EQ(Why("GetProduct", "product_id: 'x'"), "NO_SUCH_PRODUCT product_id: x");
  EXPECT_EQ(Why("DeleteProduct", "product_id: 'p'"), "PRODUCT_IN_USE product_id: p order_ids: o");
  EXPECT_EQ(Why("CreateOrder", "order { id: 'o' product_id: 'p' station_id: 's' }"),
            "ORDER_EXISTS order_ids: o");
  EXPECT_EQ(Why("CreateOrder", "order { id: 'n' product_id: 'p' }"),
            "INVALID_FIELD field: order.stationId");
  EXPECT_EQ(Why("PutProduct",
                "product { id: 'q' parts { id: 'a' after: 'x' } parts { id: 'b' after: 'y' } }"),
            "INVALID_FIELD field: parts[0].after[0]; INVALID_FIELD field: parts[1].after[0]");
  EXPECT_EQ(Why("HoldOrder", "order_id: 'o' etag: 'old'"), "STALE_ETAG");
}

TEST_F(RefusalReasons, FollowAStepThroughItsLife) {
  OpenOrder(kJigProduct);
  EXPECT_EQ(Why("StartStep", On("d")), "COMES_AFTER part_ids: a; COMES_AFTER part_ids: c");
  EXPECT_EQ(Why("PauseStep", On("a")), "STEP_NOT_RUNNING part_ids: a");
  Do("StartStep", On("a"));
  EXPECT_EQ(Why("StartStep", On("a")), "STEP_RUNNING part_ids: a");
  Do("CompleteStep", On("a"));
  EXPECT_EQ(Why("CompleteStep", On("a")), "STEP_DONE part_ids: a");
  Do("CompleteStep", On("c"));
  EXPECT_EQ(Why("UndoStep", On("a")), "COVERED part_ids: c");
  Do("HoldOrder", "order_id: 'o'");
  EXPECT_EQ(Why("StartStep", On("b")), "ORDER_HELD order_ids: o");
  Do("CancelOrder", "order_id: 'o'");
  EXPECT_EQ(Why("StartStep", On("b")), "ORDER_CANCELLED order_ids: o");
}

TEST_F(RefusalReasons, ListEveryResourceThatIsInTheWay) {
  Declare("id: 'jig' capacity: 1");
  OpenOrder("parts { id: 'a' needs: 'jig' needs: 'press' }");
  Open("second", "t");
  Do("StartStep", On("a"));
  Report("press", "DOWN", "expected_back_time " + In(absl::Hours(1)));
  const std::string reasons =
      "RESOURCE_TAKEN order_ids: o part_ids: a resource_ids: jig; "
      "RESOURCE_DOWN resource_ids: press time { seconds: 1894006800 }";
  EXPECT_EQ(Why("StartStep", On("a", "second")), reasons);
  const auto answer = Ask<v1::ExplainStepResponse>("ExplainStep", On("a", "second"));
  EXPECT_THAT(KindsAndValues({answer.explanations().begin(), answer.explanations().end()}),
              testing::StartsWith(reasons + "; "));
}

TEST(Trailers, AlwaysFitAndKeepAReason) {
  for (const char* piece : {"a", "装", "part: wrong\n", "\xff"}) {
    std::string message;
    while (message.size() < 20'000) message += piece;
    const api::Trailers trailers = api::TrailersOf(absl::InvalidArgumentError(message));
    v1::ErrorDetails details;
    ASSERT_TRUE(details.ParseFromString(trailers.details));
    EXPECT_EQ(details.message(), trailers.message);
    EXPECT_EQ(ReasonsIn(details).at(0).kind(), v1::REASON_KIND_INVALID_FIELD);
    const size_t escaped =
        std::ranges::count_if(trailers.message, [](char byte) { return byte < ' '; });
    EXPECT_LT(trailers.message.size() + 2 * escaped + trailers.details.size() * 4 / 3, 7600);
  }
}

}  // namespace
}  // namespace rejig
