#include <string>

#include "absl/strings/str_cat.h"
#include "tests/engine/formats/import/importing.h"

namespace rejig {
namespace {

using testing::HasSubstr;

Files WithFreedoms(const std::string& table) {
  return {{"parts.csv", "id\nk\nj\nm\nl\n"}, {"dof.csv", table}};
}

TEST(Freedoms, EachSmallestSetThatTakesThemAllIsALocatingGroup) {
  // j and (m or l), as in the paper.
  EXPECT_THAT(Model(WithFreedoms("pair,F1,F2,F3,F4,F5,F6\n"
                                 "\"(k, j)\",●,●,●,●,,\n"
                                 "\"(k, m)\",,,,,●,●\n"
                                 "\"(k, l)\",,,,●,●,●\n")),
              HasSubstr("{id:k,locatedBy:[{parts:[j,m]},{parts:[j,l]}]}"));
}

TEST(Freedoms, AFreedomThatNothingTakesStaysFreeAndSparePartsAreLeftOut) {
  EXPECT_THAT(Model(WithFreedoms("part,by,tx,ty,tz\nk,j,1,1,0\nk,m,1,0,0\nk,l,1,1,0\n")),
              HasSubstr("{id:k,locatedBy:[{parts:[j]},{parts:[l]}]}"));
}

TEST(Freedoms, TheLastSixColumnsAreObstructions) {
  EXPECT_THAT(Model(WithFreedoms("part,by,F7,F8,F12\nk,j,1,,1\nk,m,1,,\n")),
              HasSubstr("obstructions:[{direction:+x,parts:[j,m]},{direction:-z,parts:[j]}]"));
}

TEST(Freedoms, TheBasePartNeedsNoLocating) {
  Files files = WithFreedoms("part,by,F1\nk,j,1\nj,k,1\n");
  EXPECT_THAT(Faults(files), HasSubstr("no sequence locates"));
  files.push_back({"product.csv", "setting,value\nbase part,j\n"});
  EXPECT_THAT(Model(files), HasSubstr("{id:k,locatedBy:[{parts:[j]}]},{id:j}"));
}

TEST(Freedoms, FaultsNameTheCell) {
  const std::string faults = Faults(WithFreedoms("part,by,F1\nk,z,1\nk,k,1\nk,j,maybe\n"));
  EXPECT_THAT(faults, testing::ContainsRegex("row 2, column B.*unknown part \"z\""));
  EXPECT_THAT(faults, testing::ContainsRegex("row 3, column A.*cannot constrain itself"));
  EXPECT_THAT(faults, testing::ContainsRegex("row 4, column C.*expected 1 or 0"));
  EXPECT_THAT(Faults(WithFreedoms("part,F1\nk,1\n")), HasSubstr("expected two parts"));
  EXPECT_THAT(Faults(WithFreedoms("part,by\nk,j\n")), HasSubstr("none of F1 to F12"));
}

TEST(Freedoms, TooManyGroupsAreRefused) {
  std::string parts = "id\nk\n";
  std::string table = "part,by,F1,F2,F3,F4,F5,F6\n";
  for (int i = 0; i < 600; ++i) {
    absl::StrAppend(&parts, "p", i, "\n");
    absl::StrAppend(&table, "k,p", i, std::string(1 + i % 6, ','), "1\n");
  }
  EXPECT_THAT(Faults({{"parts.csv", parts}, {"dof.csv", table}}),
              HasSubstr("more than 1000 groups could locate \"k\""));
}

}  // namespace
}  // namespace rejig
