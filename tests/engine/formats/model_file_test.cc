#include "engine/formats/model_file.h"

#include <filesystem>
#include <fstream>
#include <random>
#include <string>

#include "absl/strings/str_replace.h"
#include "engine/base/faults.h"
#include "engine/formats/files.h"
#include "engine/product/limits.h"
#include "gmock/gmock.h"
#include "google/protobuf/util/json_util.h"
#include "gtest/gtest.h"

namespace rejig {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::StartsWith;

constexpr char kModel[] = R"({
  "id": "pump",
  "parts": [
    {"id": "壳体", "durationSeconds": 1.5, "stations": {"a": 0, "b": 2, "c": 1}},
    {"id": "a\"b,[{", "after": ["壳体"], "locatedBy": [{"parts": ["壳体"]}]}
  ],
  "directions": ["+x", "<up>"],
  "connections": [
    {"a": "壳体", "b": "a\"b,[{", "kind": "CONNECTION_KIND_STABLE"}
  ],
  "objective": {"disruption": 0, "weightedOnly": true}
}
)";

constexpr char kSop[] =
    "NAME: tiny\nTYPE: SOP\nDIMENSION: 3\nEDGE_WEIGHT_FORMAT: FULL_MATRIX \n"
    "EDGE_WEIGHT_SECTION\n3\n0 5\n0\n-1 9 7\n-1 -1 0\nEOF\n";

constexpr char kAlb[] =
    "<number of tasks>\n3\n<cycle time>\n9\n<order strength>\n0,5\n<task times>\n1 4\n2 2,5\n3 6\n"
    "<precedence relations>\n1,3\n2,3\n<end>";

std::string FaultsOf(const std::string& bytes, const std::string& name = "m.json") {
  return std::string(FaultsToStatus(ParseModel(bytes, name).faults).message());
}

std::string Reread(const std::string& bytes, const std::string& name = "") {
  EXPECT_EQ(FaultsOf(bytes, name), "");
  return ToReadableJson(ParseModel(bytes, name).product);
}

std::string With(const std::string& text, const std::string& old, const std::string& changed) {
  return absl::StrReplaceAll(text, {{old, changed}});
}

TEST(ModelJson, IsWrittenAsItWasReadWithALineForEachPart) { EXPECT_EQ(Reread(kModel), kModel); }

TEST(ModelJson, ReadsAsProtobufsOwnParserDoes) {
  const std::string loose = R"({"id": "p", "base_part": "1", "name": null, "parts": [{"id": "1",
      "duration_seconds": "1e2", "needs": []}], "connections": [{"kind": 2}], "objective": {}})";
  for (const std::string& text : {loose, *ReadFile("examples/door.json")}) {
    v1::Product expected;
    ASSERT_TRUE(google::protobuf::util::JsonStringToMessage(text, &expected).ok());
    EXPECT_EQ(Reread(text), ToReadableJson(expected));
  }
}

TEST(ModelJson, ListsEveryFaultWithItsPathAndKeepsTheRest) {
  const ModelReading reading = ParseModel(R"({"parts": [
      {"id": "a", "duration": 5, "tols": {"x": [1]}, "stations": {"s": 1, "s": 2}},
      {"id": 7, "after": "a", "needs": ["x", null], "id": "c"}],
      "connections": [{"kind": "STABLE"}], "objective": {"toolChange": "much"}})",
                                          "m.json");
  EXPECT_EQ(FaultsToStatus(reading.faults).message(),
            R"(parts[0].duration: unknown field "duration"; did you mean "durationSeconds"?
parts[0].tols: unknown field "tols"; did you mean "tools"?
parts[0].stations["s"]: the key "s" is given twice
parts[1].id: expected text in quotes, found 7
parts[1].after: expected a list in [ ], found "a"
parts[1].needs[1]: expected text in quotes, found null
parts[1].id: the field "id" is given twice
connections[0].kind: expected one of CONNECTION_KIND_CONTACT, CONNECTION_KIND_STABLE, found "STABLE"
objective.toolChange: expected a number, found "much")");
  EXPECT_FALSE(reading.cut_short);
  EXPECT_EQ(reading.product.parts(1).id(), "7");
}

TEST(ModelJson, SyntaxErrorsGiveLineAndColumn) {
  EXPECT_THAT(FaultsOf("{\n \"name\": \"壳\",}"), StartsWith("line 2, column 14"));
  EXPECT_THAT(FaultsOf(R"({"objective": {"waiting": NaN}})"),
              AllOf(HasSubstr("objective.waiting"), HasSubstr("NaN is not a number")));
  EXPECT_THAT(FaultsOf("{\"name\": \"T\xFCr\"}"), HasSubstr("save the file as UTF-8"));
  EXPECT_THAT(FaultsOf("[]"), HasSubstr("expected an object"));
  EXPECT_TRUE(ParseModel(R"({"parts": [)", "").cut_short);
}

TEST(ModelJson, ReadsWithAByteOrderMarkAndInUtf16) {
  const std::u16string wide = u"\uFEFF{\"id\": \"壳\"}";
  const std::string bytes(reinterpret_cast<const char*>(wide.data()), 2 * wide.size());
  const std::string expected = Reread(R"({"id": "壳"})");
  EXPECT_EQ(Reread(bytes), expected);
  EXPECT_EQ(Reread(bytes.substr(2)), expected);
  EXPECT_EQ(Reread("\uFEFF{\"id\": \"壳\"}"), expected);
}

TEST(ModelFile, TheContentTellsTheFormatWhenTheNameDoesNot) {
  EXPECT_EQ(Reread(ParseModel(kModel, "").product.SerializeAsString()), kModel);
  EXPECT_EQ(Reread(kSop, "m.txt"), Reread(kSop, "m.SOP"));
  EXPECT_EQ(Reread(kAlb, "m.txt"), Reread(kAlb, "m.alb"));
  EXPECT_THAT(FaultsOf("id,name\n1,base\n", "parts.csv"), HasSubstr("rejig import"));
}

TEST(ModelFile, FaultsOfTheFileAndOfTheProductAreListedTogether) {
  const std::string text = R"({"parts": [{"id": "a", "afer": [], "after": ["b"]}]})";
  EXPECT_THAT(FaultsToStatus(AllFaults(ParseModel(text, ""))).ToString(),
              AllOf(HasSubstr("unknown field"), HasSubstr("unknown part")));
  EXPECT_EQ(AllFaults(ParseModel(text.substr(0, 12), "")).size(), 1);
  EXPECT_EQ((*LoadProblem("examples/panel.json"))->size(), 18);
}

TEST(ModelFile, RefusesPastTheLimits) {
  v1::Product large;
  for (int i = 0; i < kMaxParts; ++i) large.add_parts();
  EXPECT_EQ(FaultsOf(ToJsonLine(large)), "");
  large.add_parts();
  EXPECT_THAT(FaultsOf(ToJsonLine(large)), HasSubstr("5000 parts"));
  EXPECT_THAT(FaultsOf(large.SerializeAsString(), "m.pb"), HasSubstr("5000 parts"));
  EXPECT_THAT(FaultsOf("DIMENSION: 99999999999999999999\n", "m.sop"), HasSubstr("5000 parts"));
  EXPECT_THAT(FaultsOf("<number of tasks>\n5001\n", "m.alb"), HasSubstr("5000 parts"));
  EXPECT_THAT(FaultsOf("{\"x\":" + std::string(100000, '[')), HasSubstr("nested more than"));

  const std::string path = testing::TempDir() + "sparse_model.json";
  std::ofstream(path) << "{";
  std::filesystem::resize_file(path, kMaxModelBytes + 1);
  EXPECT_THAT(ReadModel(path).faults.at(0).cause(), HasSubstr("64 MiB"));
  std::filesystem::remove(path);
  EXPECT_THAT(ReadModel(path).faults.at(0).cause(), HasSubstr("No such file"));
}

TEST(ModelFile, DamagedFilesNeverStopShortWithoutAFault) {
  std::mt19937 random(1);
  for (const std::string& sample : {std::string(kModel), std::string(kSop), std::string(kAlb),
                                    ParseModel(kModel, "").product.SerializeAsString()}) {
    for (int trial = 0; trial < 1000; ++trial) {
      std::string bytes = sample;
      bytes[random() % bytes.size()] = trial % 2 ? sample[random() % sample.size()] : random();
      bytes.erase(random() % bytes.size(), random() % 4);
      const ModelReading reading = ParseModel(bytes, "");
      ASSERT_TRUE(!reading.cut_short || !reading.faults.empty()) << bytes;
    }
  }
}

TEST(Sop, MinusOneIsPrecedenceAndOtherEntriesAreChangeovers) {
  EXPECT_EQ(Reread(kSop, "dir/br17.10.sop"), R"({
  "id": "br17.10",
  "name": "tiny",
  "parts": [
    {"id": "1"},
    {"id": "2", "after": ["1"]},
    {"id": "3", "after": ["1", "2"]}
  ],
  "directions": ["+x"],
  "changeovers": [
    {"from": "1", "to": "2", "cost": 5},
    {"from": "2", "to": "3", "cost": 7}
  ],
  "objective": {"disruption": 0, "waiting": 0}
}
)");
  EXPECT_EQ(Reread(With(kSop, "SECTION\n3\n", "SECTION\n")), Reread(kSop));
}

TEST(Sop, ABareMatrixIsReadWithOrWithoutItsDimension) {
  const std::string matrix = "0 4 1000000\n-1 0 2\n-1 -1 0\n";
  const std::string whole = Reread("DIMENSION: 3\nEDGE_WEIGHT_SECTION\n" + matrix, "m.sop");
  EXPECT_THAT(whole, HasSubstr("1000000"));
  EXPECT_EQ(Reread(matrix, "m.sop"), whole);
  EXPECT_EQ(Reread("3\n" + matrix + "EOF\n", "m.sop"), whole);
  EXPECT_THAT(FaultsOf("0 4 1\n-1 0", "m.sop"), HasSubstr("5 entries make no square"));
}

TEST(Sop, FaultsNameTheirPlace) {
  EXPECT_THAT(FaultsOf(With(kSop, " 7", ""), "m.sop"), HasSubstr("9 entries, but there are 8"));
  EXPECT_THAT(FaultsOf(With(kSop, " 7", " -2"), "m.sop"), StartsWith("row 2, column 3: "));
  EXPECT_THAT(FaultsOf(With(kSop, "SOP", "TSP"), "m.sop"), StartsWith("line 2: TYPE"));
}

TEST(Alb, TaskTimesBecomeDurations) {
  const v1::Product product = ParseModel(With(kAlb, "\n", "\r\n"), "line.alb").product;
  EXPECT_EQ(product.parts(1).duration_seconds(), 2.5);
  EXPECT_THAT(product.parts(2).after(), ElementsAre("1", "2"));
  EXPECT_FALSE(product.has_objective());
}

TEST(Alb, FaultsNameTheirPlace) {
  EXPECT_THAT(FaultsOf(With(kAlb, "1,3", "1,4"), "m.alb"), StartsWith("line 12: "));
  EXPECT_THAT(FaultsOf(With(kAlb, "3 6\n", ""), "m.alb"), HasSubstr("no time for \"3\""));
  EXPECT_THAT(FaultsOf(With(kAlb, "relations", "relation"), "m.alb"), HasSubstr("did you mean"));
  EXPECT_THAT(FaultsOf(With(kAlb, "<end>", ""), "m.alb"), HasSubstr("cut short"));
}

TEST(PlanFile, ReadsWhatIsPrinted) {
  const std::string line =
      R"({"steps":[{"partId":"a","state":"STEP_STATE_DONE"}],"score":{"workableSteps":3},)"
      R"("planTime":"2030-01-31T08:00:00Z","revision":"9007199254740993"})";
  const absl::StatusOr<v1::Plan> plan = ParsePlan(line, "");
  ASSERT_TRUE(plan.ok()) << plan.status();
  EXPECT_EQ(ToJsonLine(*plan), line);
  EXPECT_EQ(ToJsonLine(*ParsePlan(plan->SerializeAsString(), "plan.pb")), line);
  EXPECT_THAT(ParsePlan(With(line, "08:00:00Z", "8"), "").status().ToString(),
              HasSubstr("planTime: expected a time"));
}

}  // namespace
}  // namespace rejig
