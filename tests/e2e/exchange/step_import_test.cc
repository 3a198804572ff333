// `rejig import` with the real rejig-step.
#include <string>

#include "engine/formats/model_file.h"
#include "gmock/gmock.h"
#include "tests/e2e/harness/expectations.h"
#include "tests/e2e/harness/temp_folder.h"
#include "tests/engine/formats/step/solids/solids.h"

namespace rejig::e2e {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

class StepImportTest : public testing::Test {
 protected:
  // A cup whose lid shuts a plug in.
  StepImportTest() {
    const step::Shape plug = step::Rod({0, 0, 2}, {0, 0, 10}, 5);
    step::WriteStep(
        {.name = "pot",
         .children = {{"lid", step::Block({-9, -9, 10}, {9, 9, 12})},
                      {"plug", plug},
                      {"cup", step::Cut(step::Block({-9, -9, 0}, {9, 9, 10}), {plug})}}},
        cad);
  }

  TempFolder folder;
  std::string cad = folder.Path("pot.step");
  std::string model = folder.Path("pot.json");
};

TEST_F(StepImportTest, SheetsAddToTheAssemblyAndThePlanObeysItsShapes) {
  const Finished run =
      Rejig({"import", folder.Write("stable.csv", "part a,part b\ncup,lid\n"), cad,
             folder.Write("product.csv", "setting,value\nbase part,cup\n"), "-o", model});
  ASSERT_THAT(Output(run), HasSubstr("with 3 parts"));
  const v1::Product product = ReadModel(model).product;
  ASSERT_EQ(product.connections_size(), 3);
  for (const v1::Connection& connection : product.connections()) {
    const bool marked = connection.a() != "plug" && connection.b() != "plug";
    EXPECT_EQ(connection.kind(), marked ? v1::CONNECTION_KIND_STABLE : v1::CONNECTION_KIND_CONTACT);
  }
  const v1::Plan plan = FromJson(Output(Rejig({"solve", model, "--json"})));
  EXPECT_THAT(LastParts(plan, 3), ElementsAre("cup", "plug", "lid"));
  EXPECT_EQ(plan.steps(1).direction(), "-z");
}

TEST_F(StepImportTest, ABrokenFileLeavesTheOutputUntouched) {
  folder.Write("pot.json", "old");
  folder.Write("pot.step", folder.Read("pot.step").substr(0, 5000));
  EXPECT_THAT(Refusal(Rejig({"import", cad, "-o", model})),
              AllOf(HasSubstr("pot.step"), HasSubstr("cut short at line")));
  EXPECT_EQ(folder.Read("pot.json"), "old");
}

TEST_F(StepImportTest, ABadFlagIsAUsageError) {
  EXPECT_THAT(Refusal(Rejig({"import", cad, "-o", model, "--tolerance", "fine"}), 2),
              HasSubstr(R"("fine" is not a length)"));
}

}  // namespace
}  // namespace rejig::e2e
