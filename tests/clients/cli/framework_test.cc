#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "clients/cli/framework/command.h"
#include "clients/cli/framework/output_file.h"
#include "clients/cli/framework/table.h"

namespace rejig::cli {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class FlagsTest : public ::testing::Test {
 protected:
  FlagsTest() {
    flags.Argument("MODEL", &model, "");
    flags.Argument("PLAN", &plan, "");
    flags.Value("--done", "P", &done, "").CommaSeparated();
    flags.Value("-t,--threads", "N", &threads, "").Between(1, 8);
    flags.Value("--direction", "D", &direction, "").Environment("REJIG_TEST_DIRECTION");
    flags.Switch("--json", &json, "");
  }

  std::string Refusal(const std::vector<std::string>& words) {
    const absl::Status status = ParseFlags(flags, words);
    EXPECT_TRUE(IsUsageError(status));
    return std::string(status.message());
  }

  Flags flags;
  std::string model;
  std::optional<std::string> plan;
  std::vector<std::string> done;
  int threads = 1;
  std::string direction;
  bool json = false;
};

TEST_F(FlagsTest, FlagsAndArgumentsMixInAnyOrder) {
  ASSERT_EQ(ParseFlags(flags, {"--done", "a, b\\,c", "m", "--json", "--done=[d]", "-t", "2",
                               "--direction", "-z"}),
            absl::OkStatus());
  EXPECT_EQ(model, "m");
  EXPECT_EQ(plan, std::nullopt);
  EXPECT_THAT(done, ElementsAre("a", "b,c", "[d]"));
  EXPECT_EQ(threads, 2);
  EXPECT_EQ(direction, "-z");
  EXPECT_TRUE(json);
}

TEST_F(FlagsTest, TwoDashesEndTheFlags) {
  ASSERT_EQ(ParseFlags(flags, {"--", "-m", "--json"}), absl::OkStatus());
  EXPECT_EQ(model, "-m");
  EXPECT_EQ(plan, "--json");
}

TEST_F(FlagsTest, AFlagOverridesTheEnvironment) {
  setenv("REJIG_TEST_DIRECTION", "+x", 1);
  ASSERT_TRUE(ParseFlags(flags, {"m"}).ok());
  EXPECT_EQ(direction, "+x");
  ASSERT_TRUE(ParseFlags(flags, {"m", "--direction", "+y"}).ok());
  EXPECT_EQ(direction, "+y");
}

TEST_F(FlagsTest, AWrongCommandLineNamesTheCulprit) {
  EXPECT_EQ(Refusal({}), "MODEL is missing");
  EXPECT_EQ(Refusal({"m", "p", "q"}), "unexpected argument \"q\"");
  EXPECT_EQ(Refusal({"m", "--jsno"}), "unknown flag \"--jsno\"");
  EXPECT_EQ(Refusal({"m", "-t", "9"}), "--threads: \"9\" is not between 1 and 8");
  EXPECT_EQ(Refusal({"m", "-t", "2", "-t", "3"}), "--threads is given more than once");
  EXPECT_THAT(Refusal({"m", "--threads"}), HasSubstr("--threads"));
}

TEST(Flags, ARepeatedArgumentTakesEveryWord) {
  Flags flags;
  std::vector<std::string> files;
  std::string output;
  flags.Argument("FILE", &files, "");
  flags.Value("-o", "OUT", &output, "").Required();
  ASSERT_EQ(ParseFlags(flags, {"a", "b", "-o", "-", "c"}), absl::OkStatus());
  EXPECT_THAT(files, ElementsAre("a", "b", "c"));
  EXPECT_EQ(output, "-");
}

TEST(Values, DurationsNeedAUnitAndAnEnd) {
  absl::Duration value;
  for (const auto& [text, seconds] : std::vector<std::pair<std::string, double>>{
           {"0", 0}, {"250ms", 0.25}, {"25 min", 1500}, {"1h30m", 5400}, {"1d1h", 90000}}) {
    ASSERT_TRUE(ParseValue(text, &value).ok()) << text;
    EXPECT_EQ(value, absl::Seconds(seconds)) << text;
  }
  for (const char* text : {"", "25", "-1s", "inf", "nand", "1d-1h", "soon", "1e9d"}) {
    EXPECT_FALSE(ParseValue(text, &value).ok()) << text;
  }
}

TEST(Values, LocalTimesLookAheadAndAreNeverAmbiguous) {
  absl::TimeZone berlin;
  ASSERT_TRUE(absl::LoadTimeZone("Europe/Berlin", &berlin));
  const absl::Time now = absl::FromCivil(absl::CivilHour(2027, 3, 27, 12), berlin);
  absl::Time value;
  ASSERT_TRUE(ParseTime("14:30", now, berlin, &value).ok());
  EXPECT_EQ(value - now, absl::Minutes(150));
  ASSERT_TRUE(ParseTime("11:00", now, berlin, &value).ok());
  EXPECT_EQ(value - now, absl::Hours(22));
  ASSERT_TRUE(ParseTime("2027-03-27T12:00:00Z", now, berlin, &value).ok());
  EXPECT_EQ(value - now, absl::Hours(1));
  for (const char* text : {"2027-03-28 02:30", "2027-10-31T02:30", "infinite-future", "25:00"}) {
    EXPECT_FALSE(ParseTime(text, now, berlin, &value).ok()) << text;
  }
}

TEST(Values, FiguresAreRoundedAsPeopleSayThem) {
  EXPECT_EQ(ShowDuration(absl::Seconds(1499.7)), "25m");
  EXPECT_EQ(ShowDuration(absl::Seconds(1.52)), "1.5s");
  EXPECT_EQ(ShowNumber(8.400000000000002), "8.4");
  EXPECT_EQ(ShowNumber(100), "100");
}

TEST(Table, AlignsWideAndCombiningCharactersAndDropsEmptyColumns) {
  Table table({"Part", "Tool", "N>"});
  table.AddRow({"蒙皮板", "", "7"});
  table.AddRow({"e\u0301", "", "12"});
  EXPECT_EQ(table.Render(), "Part     N\n蒙皮板   7\ne\u0301       12\n");
}

TEST(Table, UsersTextCannotSteerTheTerminal) {
  Table table({""});
  table.AddRow({"\x1b[2J\n\xc2\x9b\xe2\x80\xa8\xff"});
  EXPECT_EQ(table.Render(), "\\x1b[2J\\x0a\\u009b\\u2028\\xff\n");
}

TEST(OutputFile, ReplacesWhatALinkPointsToAndLeavesNoDraft) {
  namespace fs = std::filesystem;
  std::string name = ::testing::TempDir() + "rejig-XXXXXX";
  const fs::path folder = mkdtemp(name.data());
  ASSERT_TRUE(WriteOutputFile(folder / "file", "old").ok());
  fs::permissions(folder / "file", fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink("file", folder / "link");

  ASSERT_TRUE(WriteOutputFile(folder / "link", "new").ok());
  std::string content;
  std::ifstream(folder / "file") >> content;
  EXPECT_EQ(content, "new");
  EXPECT_EQ(fs::status(folder / "file").permissions() & fs::perms::others_all, fs::perms::none);
  EXPECT_THAT(std::string(WriteOutputFile(folder / "no/file", "").message()),
              HasSubstr("No such file"));
  EXPECT_EQ(fs::remove_all(folder), 3);
}

}  // namespace
}  // namespace rejig::cli
