#include "engine/validation/validate.h"

#include <cmath>
#include <string>
#include <vector>

#include "engine/base/faults.h"
#include "engine/generate/generate.h"
#include "engine/product/limits.h"
#include "gmock/gmock.h"
#include "tests/engine/support/brute_force.h"
#include "tests/engine/support/fixtures.h"

namespace rejig {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::vector<std::string> FaultsOf(const v1::Product& product) {
  std::vector<std::string> lines;
  for (const v1::Fault& fault : FindFaults(product)) {
    lines.emplace_back(FaultsToStatus({fault}).message());
  }
  return lines;
}

TEST(Validate, ListsAllFaultsAtOnce) {
  v1::Product product = ProductFrom(R"(
    parts { id: "a" after: "ghost" duration_seconds: -5 }
    parts { id: "a" }
    parts { id: "b" after: "c" directions: "sideways" }
    parts { id: "c" after: "b" }
    base_part: "nobody"
    connections { a: "a" b: "b" }
    objective { tool_change: -1 })");
  product.mutable_objective()->set_waiting(NAN);
  EXPECT_THAT(
      FaultsOf(product),
      ElementsAre(R"(parts[0].durationSeconds: in part "a", -5 is negative)",
                  R"(parts[0].after[0]: in part "a", unknown part "ghost")",
                  R"(parts[1].id: repeated part id "a", first used by parts[0])",
                  R"(parts[2].directions[0]: in part "b", unknown direction "sideways")",
                  R"(basePart: unknown part "nobody")", HasSubstr("connections[0].kind"),
                  "objective.toolChange: -1 is negative", "objective.waiting: it is not a number",
                  "precedence cycle: b -> c -> b"));
}

TEST(Validate, PrintsEachCycleInTheOrderOfFitting) {
  EXPECT_THAT(FaultsOf(ProductFrom(R"(
    parts { id: "paint" after: "seal" }
    parts { id: "seal" after: "close" }
    parts { id: "bolt" after: "seal" }
    parts { id: "close" after: "bolt" }
    parts { id: "self" after: "self" })")),
              ElementsAre("precedence cycle: seal -> bolt -> close -> seal",
                          "precedence cycle: self -> self"));
}

TEST(Validate, NamesOnlyThePartsThatWallEachOtherIn) {
  EXPECT_THAT(FaultsOf(ProductFrom(R"(
    directions: "down"
    parts { id: "beneath" obstructions { direction: "down" parts: "lid" } }
    parts { id: "lid" obstructions { direction: "down" parts: "cap" } }
    parts { id: "cap" obstructions { direction: "down" parts: "lid" } })")),
              ElementsAre(HasSubstr(R"(parts "lid", "cap" wall each other in)")));
}

TEST(Validate, RefusesABasePartThatCannotComeFirst) {
  EXPECT_THAT(
      FaultsOf(ProductFrom(R"(parts { id: "a" after: "b" } parts { id: "b" } base_part: "a")")),
      ElementsAre(HasSubstr(R"(must come first, but it comes after "b")")));
}

TEST(Validate, RefusesPartsThatOnlyLocateEachOther) {
  EXPECT_THAT(FaultsOf(ProductFrom(R"(
    parts { id: "a" located_by { parts: "b" } }
    parts { id: "b" located_by { parts: "a" } }
    parts { id: "c" })")),
              ElementsAre(HasSubstr(R"(no sequence locates all of "a", "b" within)")));
}

TEST(Validate, RefusesCostsGivenTwiceOnlyIfTheyDiffer) {
  EXPECT_THAT(FaultsOf(ProductFrom(R"(
    parts { id: "a" } parts { id: "b" }
    changeovers { from: "a" to: "b" cost: 1 } changeovers { from: "a" to: "b" cost: 1 }
    changeovers { from: "b" to: "a" cost: 1 } changeovers { from: "b" to: "a" cost: 2 })")),
              ElementsAre(HasSubstr("changeovers[3]")));
}

TEST(Validate, ReportsOnlyTheLimitPastIt) {
  v1::Product product;
  for (int i = 0; i <= kMaxParts; ++i) product.add_parts();
  EXPECT_THAT(FaultsOf(product), ElementsAre("parts: 5001 parts are past the limit of 5000"));
}

TEST(Validate, KeepsControlCharactersOutOfMessages) {
  EXPECT_THAT(FaultsOf(ProductFrom(R"(parts { id: "a" after: "\033[2J\n" })")),
              ElementsAre(HasSubstr(R"("\x1b[2J\x0a")")));
}

TEST(Validate, AcceptsGeneratedProducts) {
  for (const int parts : {1, 2, 30, 200}) {
    for (const v1::Product& product :
         {GenerateBlocks(parts, 1), GenerateGraph(parts, 2), GenerateMixed(parts, 3),
          GenerateSequencing(parts, 0.1, 4)}) {
      EXPECT_THAT(FaultsOf(product), IsEmpty()) << product.id();
    }
  }
}

TEST(Validate, RefusesExactlyTheProductsWithNoOrder) {
  int refused = 0;
  constexpr int kTrials = 300;
  for (int seed = 0; seed < kTrials; ++seed) {
    Random random(seed);
    const auto any_part = [&] { return std::string(1, static_cast<char>('a' + random.Below(5))); };
    v1::Product product = ProductFrom(R"(directions: "x" directions: "y")");
    for (const char* id : {"a", "b", "c", "d", "e"}) {
      v1::Part& part = *product.add_parts();
      part.set_id(id);
      for (const char* direction : {"x", "y"}) {
        part.add_obstructions()->set_direction(direction);
        part.mutable_obstructions()->rbegin()->add_parts(any_part());
      }
      for (int groups = random.Below(3); groups > 0; --groups)
        part.add_located_by()->add_parts(any_part());
    }
    const bool has_order = BestScoreByBruteForce(product, {}).has_value();
    EXPECT_EQ(FaultsOf(product).empty(), has_order) << "seed " << seed;
    refused += !has_order;
  }
  EXPECT_GT(refused, kTrials / 10);
  EXPECT_LT(refused, kTrials * 9 / 10);
}

}  // namespace
}  // namespace rejig
