// Whatever people do on a floor with every feature, all its orders keep checked and settled plans.

#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "engine/base/random.h"
#include "gmock/gmock.h"
#include "tests/engine/support/random_floor.h"
#include "tests/server/plant/plant_fixture.h"

namespace rejig {
namespace {

using absl::StrCat;

class RandomFloorShift : public PlantTest, public testing::WithParamInterface<int> {
 protected:
  void SetUp() override {
    now_ += absl::Nanoseconds(random_.Below(1'000'000'000));
    evaluations_ = 10'000;
    Restart();
    for (const v1::Product& product : file_.products())
      Do("PutProduct", "product { " + product.DebugString() + " }");
    for (v1::Resource& resource : *file_.mutable_resources()) {
      // Every other floor is planned against sampled futures from the start.
      resource.set_mean_up_seconds(GetParam() % 2 * 20'000);
      resource.set_mean_down_seconds(GetParam() % 2 * 2000);
      Declare(resource.DebugString());
    }
    for (const v1::Order& order : file_.orders())
      Do("CreateOrder", "order { " + order.DebugString() + " }");
  }

  absl::Status ActAtRandom() {
    const std::string order = StrCat("o", random_.Below(file_.orders_size()));
    const v1::Plan plan = PlanOf(order);
    const v1::Step* next = FirstUnstarted(plan);
    const std::string step =
        On(next != nullptr && random_.Chance(0.5) ? next->part_id() : StrCat("p", random_.Below(7)),
           order);
    const std::string whole = StrCat("order_id: '", order, "'");
    v1::Resource resource = file_.resources(random_.Below(file_.resources_size()));
    if (random_.Chance(0.3)) resource.clear_skills();
    const std::string report =
        StrCat("statuses { resource_id: '", resource.id(), "' availability: AVAILABILITY_");
    const std::string stock = "statuses { resource_id: 'sealant' ";
    v1::Product revised = RandomFloor({}, random_.Next()).products(random_.Below(2));
    const std::vector<std::pair<std::string, std::string>> acts = {
        {"StartStep", step},
        {"StartStep", step},
        {"StartStep", step},
        {"CompleteStep", step},
        {"CompleteStep", step},
        {"CompleteStep", step + " force: true reason: 'r'"},
        {"PauseStep", step},
        {"UndoStep", step},
        {"ReopenStep", step},
        {"PinStep", step},
        {"HoldStep", step},
        {"ReleaseStep", step},
        {"ExplainStep", step},
        {"UpdateOrder", StrCat(whole, " priority: ", random_.Below(2))},
        {"MoveOrder", StrCat(whole, " station_id: 's", random_.Below(4), "'")},
        {random_.Chance(0.3) ? "HoldOrder" : "ResumeOrder", whole},
        {"PutProduct", "product { " + revised.DebugString() + " }"},
        {"ReviseOrder", whole + " force: true"},
        {"PutResource", "resource { " + resource.DebugString() + " }"},
        {"ReportResources", report + "UP }"},
        {"ReportResources", report + "UP }"},
        {"ReportResources", StrCat(report, "DOWN spares_running_steps: ", random_.Below(2), " }")},
        {"ReportResources", StrCat(report, "DOWN back_in_seconds: ", 3000 * random_.Unit(), " }")},
        {"ReportResources", StrCat(stock, "stock: ", 2 * random_.Unit(), " }")},
        {"ReportResources", StrCat(stock, "delivery { quantity: 1 time ",
                                   In(absl::Minutes(1 + random_.Below(90))), " } }")},
        {"WhatIf", report + "DOWN }"},
        {"ListBottlenecks", ""},
        {"GetSchedule", ""}};
    const auto& [call, request] = random_.Pick(acts);
    story_ += StrCat(call, " ", call == "PutProduct" ? "" : request, "\n");
    return Try(call, request);
  }

  Random random_{static_cast<uint64_t>(GetParam())};
  v1::FloorFile file_ = RandomFloor({}, GetParam());
  std::string story_;
};

TEST_P(RandomFloorShift, NeverLeavesAnOrderWithoutAPlan) {
  for (int act = 0; act < 150; ++act) {
    const absl::Status status = ActAtRandom();
    ASSERT_TRUE(status.ok() || absl::IsFailedPrecondition(status)) << story_ << status;
    if (random_.Chance(0.03)) Restart();
    Pass(absl::Trunc(absl::Minutes(12) * random_.Unit(), absl::Nanoseconds(1)));
    ASSERT_EQ(PlanningFailure(), absl::OkStatus()) << story_;
    for (const v1::Order& order : file_.orders())
      ASSERT_TRUE(PlanOf(order.id()).settled()) << story_ << order.id();
  }
}

INSTANTIATE_TEST_SUITE_P(Seeds, RandomFloorShift, testing::Range(1, 17));

}  // namespace
}  // namespace rejig
