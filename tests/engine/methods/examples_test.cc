#include <algorithm>
#include <string>
#include <vector>

#include "absl/strings/str_join.h"
#include "engine/formats/files.h"
#include "engine/formats/import/import.h"
#include "engine/formats/model_file.h"
#include "gmock/gmock.h"
#include "tests/engine/support/fixtures.h"

namespace rejig {
namespace {

TEST(Examples, BothShaftsAllowExactlyThePapersFiveSequences) {
  const Import import = ImportProduct({{"shaft.csv", *ReadFile("examples/shaft.csv")}}, {});
  EXPECT_THAT(import.warnings, testing::IsEmpty());
  for (const auto& shaft : {*LoadProblem("examples/shaft.json"), Compiled(import.product)}) {
    std::vector<std::string> order = {"a1", "a2", "a3", "a4", "a5", "a6"};
    std::vector<std::string> allowed;
    do {
      if (PlanInOrder(*shaft, {}, Fittings(order)).ok())
        allowed.push_back(absl::StrJoin(order, " "));
    } while (std::ranges::next_permutation(order).found);
    EXPECT_THAT(allowed,
                testing::ElementsAre("a1 a3 a2 a4 a5 a6", "a1 a3 a2 a5 a4 a6", "a1 a3 a2 a5 a6 a4",
                                     "a1 a3 a4 a2 a5 a6", "a1 a4 a3 a2 a5 a6"));
  }
}

TEST(Examples, TheLandingGearAllowsThePapersPlan) {
  std::vector<Fitting> order =
      Fittings({"c0", "c9", "c7", "c6", "c5", "c4", "c8", "c10", "c1", "c2", "c3"});
  const std::string stations = "12224452233";
  for (size_t i = 0; i < order.size(); ++i) order[i].station_id = {'F', stations[i]};
  EXPECT_EQ(PlanInOrder(**LoadProblem("examples/landing-gear.json"), {}, order).status(),
            absl::OkStatus());
}

}  // namespace
}  // namespace rejig
