#include <gmock/gmock.h>

#include "tests/e2e/harness/expectations.h"

namespace rejig::e2e {
namespace {

using ::testing::HasSubstr;

TEST(Program, HelpAndVersionGoToStandardOutput) {
  EXPECT_THAT(Output(Rejig({"--help"})), HasSubstr("Usage: rejig COMMAND"));
  EXPECT_THAT(Output(Rejig({"--version"})), HasSubstr("rejig 2."));
}

TEST(Program, AMissingOrUnknownCommandEndsWithTwo) {
  EXPECT_THAT(Refusal(Rejig({}), 2), HasSubstr("a command is missing"));
  EXPECT_THAT(Refusal(Rejig({"unscrew"}), 2), HasSubstr("unknown command \"unscrew\""));
}

TEST(Program, OutputThatCannotBeWrittenIsAFailure) {
  Process full({"sh", "-c", "\"$0\" --help > /dev/full", Program("rejig")});
  EXPECT_THAT(Refusal(full.Wait()), HasSubstr("No space left"));
}

}  // namespace
}  // namespace rejig::e2e
