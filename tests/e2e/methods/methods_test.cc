#include <csignal>
#include <string>
#include <vector>

#include "absl/strings/str_split.h"
#include "gmock/gmock.h"
#include "tests/e2e/harness/daemon.h"
#include "tests/e2e/harness/expectations.h"
#include "tests/e2e/harness/temp_folder.h"

namespace rejig::e2e {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

std::vector<std::string> LinesOf(const std::string& text) {
  return absl::StrSplit(text, absl::ByAnyChar("\r\n"), absl::SkipEmpty());
}

class MethodsTest : public testing::Test {
 protected:
  std::string ModelWith(const std::string& field) const {
    return folder.Write("hinge.json", R"({"id": "hinge", "parts": [
        {"id": "a", "tools": ["T1"]}, {"id": "b", "tools": ["T2"], "needs": ["jig"]},
        {"id": "c", "tools": ["T1"]}, {"id": "d", "tools": ["T2"]}], )" +
                                          field + "}");
  }

  TempFolder folder;
};

TEST_F(MethodsTest, SolveTakesAMethodAndItsParameters) {
  const v1::Plan plan = FromJson(Output(
      Rejig({"solve", "examples/panel.json", "--done", "1", "--down", "fix-6", "--method",
             "resource-ga", "--parameter", "mutation=0.3", "--evaluations", "1000000", "--json"})));
  EXPECT_THAT(LastParts(plan, 3), testing::UnorderedElementsAre("3", "16", "18"));
  EXPECT_FALSE(plan.proven_optimal());
}

TEST_F(MethodsTest, AWrongMethodOrParameterIsAWrongCommandLine) {
  const std::string door = "examples/door.json";
  EXPECT_THAT(Refusal(Rejig({"solve", door, "--method", "bees"}), 2), HasSubstr("fruit-fly"));
  EXPECT_THAT(Refusal(Rejig({"solve", door, "--method", "flower", "--parameter", "step=0"}), 2),
              HasSubstr("\"step\": flower takes a whole number from 1"));
  EXPECT_THAT(Refusal(Rejig({"compare", door, "--parameter", "step=3"}), 2),
              HasSubstr("begin with one of the methods"));
  EXPECT_THAT(Refusal(Rejig({"compare", door, "--methods", "flower,flower"}), 2),
              HasSubstr("twice"));
}

TEST_F(MethodsTest, CheckAndTheDaemonRefuseAProductWithAnUnknownMethod) {
  const std::string model = ModelWith(R"("method": {"name": "bees"})");
  const auto names_it = HasSubstr("method.name: unknown method \"bees\"");
  EXPECT_THAT(Refusal(Rejig({"check", model})), names_it);
  EXPECT_THAT(Refusal(Daemon(folder.Path("data")).Ask({"product", "put", model})), names_it);
}

TEST_F(MethodsTest, TheDaemonReplansAProductThatNamesAMethod) {
  const Daemon daemon(folder.Path("data"));
  Output(daemon.Ask({"product", "put", ModelWith(R"("method": {"name": "fruit-fly"})")}));
  Output(daemon.Ask({"order", "create", "unit", "--product", "hinge", "--station", "bay"}));
  Output(daemon.Ask({"resource", "down", "jig"}));
  const v1::Plan plan = FromJson(Output(daemon.Ask({"plan", "unit", "--json"})));
  EXPECT_TRUE(plan.settled());
  EXPECT_THAT(LastParts(plan, 1), testing::ElementsAre("b"));
}

TEST_F(MethodsTest, AlternativesComeALineEachAndAShortfallIsNoted) {
  const Finished run = Rejig({"solve", "examples/landing-gear.json", "--alternatives", "99",
                              "--evaluations", "1000000", "--json"});
  const std::vector<std::string> plans = LinesOf(Output(run));
  ASSERT_GT(plans.size(), 1);
  EXPECT_NE(LastParts(FromJson(plans[0]), 11), LastParts(FromJson(plans[1]), 11));
  EXPECT_THAT(run.err, HasSubstr("found " + std::to_string(plans.size()) + " of 99"));
}

TEST_F(MethodsTest, CompareWritesATableCurvesAndRunsInWhichTextStaysText) {
  const std::string model = ModelWith(R"("name": "=<script>&")");
  const std::string table =
      Output(Rejig({"compare", model, "--seeds", "3", "--evaluations", "5000", "--svg",
                    folder.Path("c.svg"), "--csv", folder.Path("r.csv")}));
  EXPECT_THAT(table, AllOf(HasSubstr("3 runs of 5000 evaluations"),
                           ContainsRegex("memetic +1.4 +1.4 +100% +[0-9.]+ms")));
  const std::vector<std::string> rows = LinesOf(folder.Read("r.csv"));
  ASSERT_EQ(rows.size(), 1 + 6 * 3);
  EXPECT_THAT(rows.back(), testing::StartsWith("'=<script>&,fruit-fly,3,1.4"));
  const std::string svg = folder.Read("c.svg");
  EXPECT_THAT(svg, AllOf(HasSubstr("=&lt;script&gt;&amp;"), Not(HasSubstr("nan"))));
  EXPECT_EQ(std::vector<std::string>(absl::StrSplit(svg, "<polyline")).size(), 1 + 6);
}

TEST_F(MethodsTest, GenerateMakesAValidModelOfTheGivenSize) {
  Output(Rejig({"generate", "blocks", "40", "-o", folder.Path("m.json")}));
  EXPECT_THAT(Output(Rejig({"check", folder.Path("m.json")})), HasSubstr("40 parts, no faults"));
}

TEST_F(MethodsTest, CompareCountsOnlyRunsThatReachTheBestOfAll) {
  EXPECT_THAT(Output(Rejig({"compare", "examples/door.json", "--methods", "rejig,flower", "--seeds",
                            "2", "--evaluations", "2000"})),
              ContainsRegex("flower +[0-9.]+ +[0-9.]+ +0% +-"));
}

TEST_F(MethodsTest, CompareShowsProgressAndCtrlCReportsTheFinishedSeeds) {
  Process compare({Program("rejig"), "compare", "examples/door.json", "--methods", "memetic",
                   "--seeds", "10000", "--evaluations", "500000"},
                  {.terminal = true});
  compare.AwaitText("0 of 10000");  // Any tenth seed that the bar happens to show.
  compare.Signal(SIGINT);
  EXPECT_THAT(Output(compare.Wait()), HasSubstr("memetic"));
}

}  // namespace
}  // namespace rejig::e2e
