// Whatever people do, and at whatever odd moment, every order keeps a checked and settled plan.

#include "absl/strings/str_cat.h"
#include "engine/base/random.h"
#include "engine/generate/generate.h"
#include "tests/server/plant/plant_fixture.h"

namespace rejig {
namespace {

using absl::StrCat;

class RandomShift : public PlantTest, public testing::WithParamInterface<int> {
 protected:
  void SetUp() override {
    now_ += absl::Nanoseconds(random_.Below(1'000'000'000));
    Restart();
    v1::Product product =
        GetParam() % 2 == 0 ? GenerateMixed(7, GetParam()) : GenerateBlocks(9, GetParam());
    product.set_id("p");
    for (v1::Part& part : *product.mutable_parts()) {
      part.set_duration_seconds(900 * random_.Unit());
      for (int i = random_.Below(5); i < 2; ++i) part.add_needs("riveting");
    }
    Do("PutProduct", "product { " + product.DebugString() + " }");
    for (const char* id : {"r-1", "r-2"}) {
      Do("PutResource",
         StrCat("resource { id: '", id,
                "' skills: 'riveting' capacity: 1 calendar { time_zone: 'UTC' breaks { start: '0",
                8 + random_.Below(2), ":20' end: '09:40' } } }"));
    }
    Do("PutResource", "resource { id: 'fix-1' capacity: 1 report_interval_seconds: 3000.1 }");
    for (const std::string& id : orders_)
      Do("CreateOrder",
         StrCat("order { id: '", id, "' product_id: 'p' station_id: 's", random_.Below(2), "' }"));
  }

  absl::Status ActAtRandom() {
    const std::string order = random_.Pick(orders_);
    const v1::Plan plan = PlanOf(order);
    const v1::Step* next = FirstUnstarted(plan);
    const std::string part =
        next != nullptr && random_.Chance(0.4) ? next->part_id() : StrCat("p", random_.Below(7));
    const std::string step = StrCat("order_id: '", order, "' part_id: '", part, "'");
    const std::vector<std::string> resources = {"r-1",   "r-2",    "fix-0",  "fix-1",
                                                "fix-2", "tool-0", "tool-1", "s0"};
    const std::string report = StrCat("statuses { resource_id: '", random_.Pick(resources),
                                      "' availability: AVAILABILITY_");
    const std::vector<std::pair<std::string, std::string>> acts = {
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
        {"UpdateOrder", StrCat("order_id: '", order, "' priority: ", random_.Below(2))},
        {"ReportResources", report + "UP }"},
        {"ReportResources", report + "UP }"},
        {"ReportResources", report + "DOWN }"},
        {"ReportResources", StrCat(report, "DOWN back_in_seconds: ", 3000 * random_.Unit(), " }")},
        {"WhatIf", report + "DOWN }"},
        {"ListBottlenecks", ""}};
    const auto& [call, request] = random_.Pick(acts);
    story_ += StrCat(call, " ", request, "\n");
    return Try(call, request);
  }

  Random random_{static_cast<uint64_t>(GetParam())};
  const std::vector<std::string> orders_ = {"a", "b", "c"};
  std::string story_;
};

TEST_P(RandomShift, NeverLeavesAnOrderWithoutAPlan) {
  for (int act = 0; act < 120; ++act) {
    const absl::Status status = ActAtRandom();
    ASSERT_TRUE(status.ok() || absl::IsFailedPrecondition(status)) << story_ << status;
    if (random_.Chance(0.05)) Restart();
    Pass(absl::Trunc(absl::Minutes(3) * random_.Unit(), absl::Nanoseconds(1)));
    ASSERT_EQ(PlanningFailure(), absl::OkStatus()) << story_;
    for (const std::string& order : orders_)
      ASSERT_TRUE(PlanOf(order).settled()) << story_ << order;
  }
}

INSTANTIATE_TEST_SUITE_P(Seeds, RandomShift, testing::Range(1, 13));

}  // namespace
}  // namespace rejig
