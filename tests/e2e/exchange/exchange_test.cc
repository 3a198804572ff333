#include <filesystem>
#include <string>

#include "engine/formats/model_file.h"
#include "gmock/gmock.h"
#include "rejig/v1/resource.pb.h"
#include "tests/e2e/harness/expectations.h"
#include "tests/e2e/harness/temp_folder.h"

namespace rejig::e2e {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::StartsWith;

class ExchangeTest : public testing::Test {
 protected:
  // Runs a copy of rejig that has this shell script beside it in place of rejig-step.
  Finished ImportWithStepProgram(const std::string& script, std::vector<std::string> arguments) {
    std::filesystem::copy(Program("rejig"), folder.Path("rejig"),
                          std::filesystem::copy_options::skip_existing);
    std::filesystem::permissions(folder.Write("rejig-step", "#!/bin/sh\n" + script),
                                 std::filesystem::perms::owner_all);
    arguments.insert(arguments.begin(), {folder.Path("rejig"), "import", "-o", model});
    return Process(arguments).Wait();
  }

  TempFolder folder;
  std::string model = folder.Path("pump.json");
};

TEST_F(ExchangeTest, ImportWritesTheModelAndSaysWhatItUnderstoodAndIgnored) {
  const Finished run = Rejig({"import", folder.Write("parts.csv", "id,mass\na,1\nb,2\n"),
                              folder.Write("precedence.csv", "0,1\n0,0\n"), "--transpose",
                              "precedence", "-o", model});
  EXPECT_THAT(Output(run), HasSubstr(R"(says that "b" comes before "a")"));
  EXPECT_THAT(run.err, HasSubstr(R"(ignored the column "mass")"));
  EXPECT_EQ(ToJsonLine(ReadModel(model).product),
            R"({"id":"pump","parts":[{"id":"a","after":["b"]},{"id":"b"}]})");
}

TEST_F(ExchangeTest, ARefusalShowsTheFlagThatSettlesIt) {
  const std::string routing =
      folder.Write("routing.csv", "Line,Op,Manual time\nA,20,1\nA,10,2\nB,10,9\n");
  EXPECT_THAT(
      Rejig({"import", routing, "-o", model}).err,
      AllOf(HasSubstr(R"(--where "Line"="A")"), HasSubstr(R"(--column duration="Manual time")")));
  Output(Rejig({"import", routing, "-o", model, "--where", "Line=A", "--column",
                "duration=Manual time", "--time-unit", "d", "--hours-per-day", "7.5", "--chain",
                "--kind", "routing", "--heading-row", "1"}));
  EXPECT_EQ(
      ToJsonLine(ReadModel(model).product),
      R"({"id":"pump","parts":[{"id":"20","durationSeconds":27000,"after":["10"]},{"id":"10","durationSeconds":54000}]})");
}

TEST_F(ExchangeTest, ResourcesGoToAFileOfTheirOwn) {
  const std::string parts = folder.Write("parts.csv", "id,needs\na,crane\n");
  const std::string resources = folder.Write("resources.csv", "id,capacity\ncrane,2\n");
  EXPECT_THAT(Rejig({"import", parts, resources, "-o", model}).err,
              HasSubstr("--resources-output"));
  const auto list =
      FromJson<v1::ResourceList>(Output(Rejig({"import", resources, "--resources-output", "-"})));
  EXPECT_EQ(list.resources().at(0).capacity(), 2);
}

TEST_F(ExchangeTest, AFailedImportLeavesTheOutputUntouched) {
  folder.Write("pump.json", "old");
  const std::string parts = folder.Write("parts.csv", "id,after\na,b\n");
  const Finished run = Rejig({"import", parts, "-o", model});
  EXPECT_EQ(run.exit_code, 1);
  EXPECT_THAT(run.err, HasSubstr(R"(row 2, column B "after": unknown part "b")"));
  EXPECT_THAT(Refusal(ImportWithStepProgram("kill -KILL $$", {"a.step"})),
              HasSubstr("may be broken"));
  EXPECT_EQ(folder.Read("pump.json"), "old");
  EXPECT_THAT(Refusal(Rejig({"import", parts, "-o", parts}), 2), HasSubstr(".json"));
}

TEST_F(ExchangeTest, StepFilesGoThroughTheirOwnProgramWithItsFlags) {
  const Finished run = ImportWithStepProgram(
      R"(echo "$@" >&2; echo '{"parts": [{"id": "a"}]}')",
      {folder.Write("times.csv", "id,duration\na,1m\n"), "A.STP", "--direction", "d=1,1,0"});
  EXPECT_THAT(run.err, testing::MatchesRegex("--direction=d=1,1,0 --shapes=[^ ]+ -- A.STP\n"));
  EXPECT_EQ(ReadModel(model).product.parts(0).duration_seconds(), 60);
}

TEST_F(ExchangeTest, AnExportedModelComesBackWhole) {
  for (const std::string& path : {folder.Path("door.xlsx"), folder.Path("door.csv")}) {
    Output(Rejig({"export", "examples/door.json", "-o", path}));
    EXPECT_EQ(Output(Rejig({"import", path, "-o", "-"})),
              ToReadableJson(ReadModel("examples/door.json").product));
  }
  EXPECT_THAT(Output(Rejig({"export", "examples/door.json", "--format", "dot", "-o", "-"})),
              StartsWith("digraph"));
}

TEST_F(ExchangeTest, OrdersGoToAFloorFileWhichCanBeExported) {
  const std::string orders = folder.Write("orders.csv", "id,station\nunit-1,bay-1\n");
  const std::string floor = folder.Path("floor.json");
  EXPECT_THAT(Rejig({"import", "examples/door.json", orders, "-o", model}).err,
              HasSubstr("--floor-output"));
  EXPECT_THAT(Output(Rejig({"import", "examples/door.json", orders, "--floor-output", floor})),
              HasSubstr("1 product, 0 resources and 1 order"));
  Output(Rejig({"export", floor, "-o", folder.Path("floor.xlsx")}));
  EXPECT_EQ(Output(Rejig({"import", folder.Path("floor.xlsx"), "--floor-output", "-"})),
            folder.Read("floor.json"));
}

TEST_F(ExchangeTest, APlanIsExportedAloneOrWithItsModelsNames) {
  folder.Write("pump.json", R"({"parts": [{"id": "a", "name": "=1+1"}]})");
  const std::string plan =
      folder.Write("plan.json", R"({"steps": [{"partId": "a", "state": "STEP_STATE_NEXT"}]})");
  EXPECT_THAT(Output(Rejig({"export", plan, "--format", "csv", "-o", "-"})),
              HasSubstr("\n1,a,,,,,next,"));
  EXPECT_THAT(Output(Rejig({"export", model, plan, "--format", "csv", "-o", "-"})),
              HasSubstr("\n1,a,'=1+1,"));
  EXPECT_THAT(Refusal(Rejig({"export", folder.Write("bad.json", R"({"steps": [{"part": "a"}]})"),
                             "-o", folder.Path("p.csv")})),
              AllOf(HasSubstr("steps[0].part"), HasSubstr("partId")));
}

}  // namespace
}  // namespace rejig::e2e
