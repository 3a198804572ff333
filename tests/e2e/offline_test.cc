#include <gmock/gmock.h>

#include <csignal>
#include <random>

#include "absl/strings/str_cat.h"
#include "rejig/v1/product.pb.h"
#include "tests/e2e/harness/expectations.h"
#include "tests/e2e/harness/temp_folder.h"

namespace rejig::e2e {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::UnorderedElementsAre;

// Ten minutes a part. a comes first, b needs the jig, and c comes before d.
constexpr const char* kBracket = R"({
  "basePart": "a", "objective": {"toolChange": 1},
  "parts": [
    {"id": "a", "durationSeconds": 600, "tools": ["T1"], "name": "底板"},
    {"id": "b", "durationSeconds": 600, "tools": ["T1"], "needs": ["jig"]},
    {"id": "c", "durationSeconds": 600, "tools": ["T2"]},
    {"id": "d", "durationSeconds": 600, "tools": ["T2"], "after": ["c"]}]})";

// Far too large for a proof, so the search goes on until it is stopped.
std::string EndlessModel() {
  std::mt19937 random(1);
  v1::Product product;
  for (int i = 0; i < 150; ++i) {
    v1::Part& part = *product.add_parts();
    part.set_id(absl::StrCat(i));
    part.add_tools(absl::StrCat("tool-", random() % 9));
    part.add_directions(random() % 2 == 0 ? "+x" : "+y");
    if (i > 0) part.add_after(absl::StrCat(random() % i));
  }
  return ToJsonLine(product);
}

class OfflineTest : public ::testing::Test {
 protected:
  static v1::Plan Solved(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), {"solve", "--json", "--evaluations", "3000000"});
    return FromJson(Output(Rejig(arguments)));
  }

  TempFolder folder;
  std::string bracket = folder.Write("bracket.json", kBracket);
};

TEST_F(OfflineTest, SolveReachesTheOptimaOfTheExamples) {
  EXPECT_NEAR(Solved({"examples/panel.json"}).score().cost(), 4.8, 1e-9);
  EXPECT_NEAR(Solved({"examples/compressor.json"}).score().cost(), 2.5, 1e-9);
  EXPECT_NEAR(Solved({"examples/door.json"}).score().cost(), 7.5, 1e-9);
}

TEST_F(OfflineTest, PartsThatLackAFixtureGoLast) {
  const v1::Plan plan = Solved({"examples/panel.json", "--done", "1", "--down", "fix-6"});
  EXPECT_THAT(LastParts(plan, 3), UnorderedElementsAre("3", "16", "18"));
  EXPECT_EQ(plan.score().resource_impact_factor(), 165);
  EXPECT_EQ(plan.score().workable_steps(), 14);
}

TEST_F(OfflineTest, AReturnTimeDecidesWhetherToReorder) {
  EXPECT_THAT(LastParts(Solved({bracket, "--down", "jig=5m"}), 3), ElementsAre("b", "c", "d"));
  const v1::Plan late = Solved({bracket, "--down", "jig=45m"});
  EXPECT_THAT(LastParts(late, 3), ElementsAre("c", "d", "b"));
  EXPECT_EQ(late.score().waiting_seconds(), 900);
}

TEST_F(OfflineTest, SkillsPinsAndHoldsReachThePlan) {
  const v1::Plan manned = Solved({bracket, "--skill", "x=jig,y=jig", "--down", "x"});
  EXPECT_EQ(manned.steps(1).assignments(0).resource_id(), "y");
  EXPECT_EQ(Solved({bracket, "--done", "a", "--pin", "c"}).steps(1).part_id(), "c");
  EXPECT_EQ(Solved({bracket, "--hold", "b"}).score().workable_steps(), 3);
}

TEST_F(OfflineTest, DisruptionCountsFromThePreviousPlan) {
  const std::string previous = folder.Write("plan.json", ToJsonLine(Solved({bracket})));
  EXPECT_EQ(Solved({bracket, "--previous", previous}).score().disruption(), 0);
  EXPECT_EQ(Solved({bracket, "--previous", previous, "--down", "jig"}).score().disruption(), 2);
}

TEST_F(OfflineTest, PeopleGetATableAndAWarningOfAMisspeltResource) {
  const Finished run = Rejig({"solve", bracket, "--down", "jig=45m,jigg"});
  EXPECT_THAT(Output(run), AllOf(HasSubstr("底板  next"), HasSubstr("waits 15m for jig"),
                                 HasSubstr("finish +55m"), Not(HasSubstr("\x1b"))));
  EXPECT_THAT(run.err, HasSubstr("does not use \"jigg\""));
}

TEST_F(OfflineTest, OneSeedAndBudgetGiveOnePlan) {
  const std::string model = folder.Write("endless.json", EndlessModel());
  EXPECT_EQ(LastParts(Solved({model, "--seed", "7"}), 150),
            LastParts(Solved({model, "--seed", "7"}), 150));
}

TEST_F(OfflineTest, ATerminalShowsProgressAndCtrlCPrintsTheBestPlan) {
  const std::string model = folder.Write("endless.json", EndlessModel());
  Process solve({Program("rejig"), "solve", model, "--time-limit", "1h", "--json"},
                {.terminal = true});
  solve.AwaitText("150 workable");
  solve.Signal(SIGINT);
  const std::string plan = folder.Write("plan.json", Output(solve.Wait()));
  EXPECT_THAT(Output(Rejig({"check", model, plan})), HasSubstr("breaks no rule"));
}

TEST_F(OfflineTest, AWrongCommandLineDiffersFromARefusal) {
  EXPECT_THAT(Refusal(Rejig({"solve", bracket, "--down", "jig=25"}), 2), HasSubstr("a unit"));
  EXPECT_THAT(Refusal(Rejig({"solve", bracket, "--done", "z"})), HasSubstr("\"z\""));
  EXPECT_THAT(Refusal(Rejig({"solve", folder.Path("none.json")})), HasSubstr("none.json"));
}

TEST_F(OfflineTest, CheckListsEveryFaultAtOnce) {
  EXPECT_THAT(Output(Rejig({"check", bracket})), HasSubstr("4 parts, no faults"));
  const std::string model = folder.Write("bad.json", R"({"parts": [
    {"id": "a", "after": ["b"], "toolz": []}, {"id": "b", "after": ["a", "ghost"]}]})");
  EXPECT_THAT(Refusal(Rejig({"check", model})),
              AllOf(HasSubstr("toolz"), HasSubstr("ghost"), HasSubstr("cycle")));
}

TEST_F(OfflineTest, CheckScoresAPlannersOwnSequenceOrSaysWhatItBreaks) {
  const v1::Plan plan =
      FromJson(Output(Rejig({"check", bracket, "--sequence", "a,c,b,d", "--json"})));
  EXPECT_EQ(plan.score().tool_changes(), 3);
  const std::string own = folder.Write("own.json", R"({"steps": [
    {"partId": "a"}, {"partId": "d"}, {"partId": "c"}, {"partId": "b"}]})");
  EXPECT_THAT(Refusal(Rejig({"check", bracket, own})),
              AllOf(HasSubstr("\"d\""), HasSubstr("\"c\"")));
  EXPECT_THAT(Output(Rejig({"check", bracket, own, "--done", "a,d"})), HasSubstr("no rule"));
}

}  // namespace
}  // namespace rejig::e2e
