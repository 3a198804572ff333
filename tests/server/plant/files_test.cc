// A product's shapes and pictures.
#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "rejig/v1/file_calls.pb.h"
#include "rejig/v1/token_calls.pb.h"
#include "server/files/file_ids.h"
#include "server/files/file_types.h"
#include "tests/server/plant/plant_fixture.h"

namespace rejig {
namespace {

using testing::HasSubstr;

// A picture of one pixel, padded to that size with bytes that differ from piece to piece.
std::string Photo(size_t bytes) {
  std::string photo("GIF89a\1\0\1\0", 10);
  while (photo.size() < bytes) absl::StrAppend(&photo, photo.size());
  return photo.substr(0, bytes);
}

class Files : public PlantTest {
 protected:
  static std::string Upload(const std::string& content) {
    return "content: '" + absl::CEscape(content) + "'";
  }
  std::string Put(const std::string& content) {
    return Ask<v1::PutFileResponse>("PutFile", Upload(content)).file_id();
  }
  static std::string Showing(const std::string& id) {
    return "parts { id: 'a' picture_file_id: '" + id + "' }";
  }
  static std::string Named(const std::string& id, const std::string& product = "p",
                           int revision = 0) {
    return absl::StrCat("product_id: '", product, "' file_id: '", id,
                        "' product_revision: ", revision);
  }
  std::set<std::string> Stored() {
    std::set<std::string> ids;
    const auto list = [&](const Plant::View& view) {
      const std::vector<FileHead> heads = view.store.ListFiles().value();
      for (const FileHead& head : heads) ids.insert(head.id);
      return absl::OkStatus();
    };
    EXPECT_EQ(plant_->Read(list), absl::OkStatus());
    return ids;
  }
  void PassDays(int days) {
    for (int hour = 0; hour < 24 * days; ++hour) Pass(absl::Hours(1));
  }
};

TEST_F(Files, OneIsKeptOnceByItsContentAndOutlivesARestart) {
  const std::string photo = Photo(700'000);
  const std::string id = Put(photo);
  EXPECT_EQ(Put(photo), id);
  EXPECT_EQ(FileIdOf("abc"), "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
  PutProduct("p", Showing(id));
  Restart();
  const auto file = Ask<v1::GetFileResponse>("GetFile", Named(id));
  EXPECT_TRUE(file.content() == photo);
  EXPECT_EQ(file.media_type(), "image/gif");
  EXPECT_THAT(Stored(), testing::ElementsAre(FileIdOf(photo)));
}

TEST_F(Files, OneThatIsMissingOrHalfWrittenIsNotServedUntilItIsPut) {
  const std::string photo = Photo(300'000);
  const std::string id = FileIdOf(photo);
  PutProduct("p", Showing(id));
  EXPECT_THAT(Refusal("GetFile", Named(id)), HasSubstr("does not have it"));
  const auto break_off = [&](const Plant::View& view) {
    EXPECT_EQ(view.store.PutFileHeads({{id, "image/gif", 300'000}}), absl::OkStatus());
    return view.store.PutFilePiece(id, 0, photo.substr(0, 256 << 10));
  };
  ASSERT_EQ(plant_->Read(break_off), absl::OkStatus());
  EXPECT_THAT(Refusal("GetFile", Named(id) + " omit_content: true"), HasSubstr("NOT_FOUND"));
  Put(photo);
  EXPECT_TRUE(Ask<v1::GetFileResponse>("GetFile", Named(id)).content() == photo);
  EXPECT_THAT(Refusal("PutProduct", "product { id: 'p' " + Showing("a.jpg") + "}"),
              HasSubstr("parts[0].pictureFileId"));
}

TEST_F(Files, AStationReadsOnlyThoseOfItsOwnProducts) {
  const std::string own = Put(Photo(20));
  const std::string other = Put(Photo(21));
  OpenOrder(Showing(own));
  PutProduct("p", Showing(""));
  PutProduct("secret", Showing(other));
  for (const char* token : {"role: ROLE_ADMIN", "role: ROLE_STATION station_id: 's'"}) {
    const std::string request = absl::StrCat("token { name: 'n' ", token, "}");
    secret_ = Ask<v1::CreateTokenResponse>("CreateToken", request).secret();
  }
  EXPECT_EQ(Ask<v1::GetFileResponse>("GetFile", Named(own, "p", 1)).content(), Photo(20));
  EXPECT_THAT(Refusal("GetFile", Named(other, "p", 1)), HasSubstr("names no file"));
  EXPECT_THAT(Refusal("GetFile", Named(other, "secret")), HasSubstr("PERMISSION_DENIED"));
  EXPECT_THAT(Refusal("GetFile", Named(other, "")), HasSubstr("PERMISSION_DENIED"));
}

TEST_F(Files, OneGoesAWeekAfterItsLastUse) {
  const std::string stray = Put(Photo(1'500'000));
  const std::string ordered = Put(Photo(20));
  const std::string current = Put(Photo(21));
  OpenOrder(Showing(ordered));
  PutProduct("p", Showing(current));
  PassDays(6);
  EXPECT_THAT(Stored(), testing::UnorderedElementsAre(stray, ordered, current));
  Restart();
  PassDays(2);
  EXPECT_THAT(Stored(), testing::UnorderedElementsAre(ordered, current));
  Do("CompleteStep", On("a"));
  PassDays(6);
  EXPECT_EQ(Stored().size(), 2);
  PassDays(2);
  EXPECT_THAT(Stored(), testing::ElementsAre(current));
}

TEST_F(Files, TheyStayWithinTheirLimitTogether) {
  service_ = std::make_unique<api::Service>(*plant_, 1, api::FileLimits{.mebibytes = 1});
  gate_ = std::make_unique<api::Gate>(*plant_, *service_, limits_);
  Put(Photo(600'000));
  EXPECT_THAT(Try("PutFile", Upload(Photo(600'001))).message(), HasSubstr("--max-files-mib"));
  Put(Photo(600'000));
  EXPECT_EQ(Stored().size(), 1);
}

std::string Judged(const std::string& content) {
  const absl::StatusOr<const FileType*> type = TypeOfFile(content);
  return type.ok() ? (*type)->media_type : std::string(type.status().message());
}

TEST(FileTypes, OnlyRasterPicturesAndGltfOfABearableSizePass) {
  const std::string png = "89504e470d0a1a0a0000000d49484452";
  const std::string jpeg = "ffd8ffe000040000ffc400020000";
  const std::string webp = "524946460000000057454250565038";
  for (const auto& [hexadecimal, verdict] : std::vector<std::pair<std::string, std::string>>{
           {png + "0000020000000100", "image/png"},
           {png + "ffffffff00010000", "4294967295 by 65536 pixels"},
           {png, "gives no size"},
           {"ffd8ffe000040000ffc40002ffc200110801000200", "image/jpeg"},
           {"ffd8ffffc00011084000ffff", "65535 by 16384 pixels"},
           {jpeg, "gives no size"},
           {webp + "580a00000000000000ff0000ff0000", "image/webp"},
           {webp + "4c000000002fffffff0f", "16384 by 16384 pixels"},
           {webp + "20000000000000009d012aff3f0020", "16383 by 8192 pixels"},
           {"676c5446020000001400000000000000" + absl::BytesToHexString("JSON"), "gltf-binary"},
           {"676c5446020000001500000000000000" + absl::BytesToHexString("JSON"), "cut short"}}) {
    EXPECT_THAT(Judged(absl::HexStringToBytes(hexadecimal)), HasSubstr(verdict)) << hexadecimal;
  }
  for (const char* text : {"", "<svg xmlns='http://www.w3.org/2000/svg'/>", "<html>", "%PDF-1.7"})
    EXPECT_THAT(Judged(text), HasSubstr("neither a PNG"));
  EXPECT_THAT(Judged(Photo(10) + std::string(kMaxFileBytes, 'x')), HasSubstr("limit of 16 MiB"));
}

}  // namespace
}  // namespace rejig
