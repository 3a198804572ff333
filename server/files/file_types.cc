#include "server/files/file_types.h"

#include <cstdint>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"

namespace rejig {
namespace {

// A small file can unpack to more than a tablet has memory for.
constexpr uint64_t kMaxMegapixels = 50;

// Reads a file's header. Whatever lies past the end is zero.
class Header {
 public:
  explicit Header(absl::string_view bytes) : bytes_(bytes) {}

  bool Has(size_t at, absl::string_view mark) const {
    return at <= bytes_.size() && absl::StartsWith(bytes_.substr(at), mark);
  }
  uint64_t Byte(size_t at) const {
    return at < bytes_.size() ? static_cast<uint8_t>(bytes_[at]) : 0;
  }
  uint64_t BigEndian(size_t at, int count) const {
    return count == 0 ? 0 : BigEndian(at, count - 1) << 8 | Byte(at + count - 1);
  }
  uint64_t LittleEndian(size_t at, int count) const {
    return count == 0 ? 0 : LittleEndian(at + 1, count - 1) << 8 | Byte(at);
  }

 private:
  absl::string_view bytes_;
};

struct Picture {
  const FileType* type = nullptr;
  // 0 if the header does not say.
  uint64_t width = 0;
  uint64_t height = 0;
};

Picture ReadJpeg(const Header& file) {
  for (size_t at = 2; file.Byte(at) == 0xFF;) {
    const uint64_t marker = file.Byte(at + 1);
    // Markers 0xC0 to 0xCF begin a frame, except for these three.
    const bool begins_frame =
        marker >> 4 == 0xC && marker != 0xC4 && marker != 0xC8 && marker != 0xCC;
    if (begins_frame) return {&kJpeg, file.BigEndian(at + 7, 2), file.BigEndian(at + 5, 2)};
    at += marker == 0xFF ? 1 : 2 + file.BigEndian(at + 2, 2);
  }
  return {&kJpeg};
}

Picture ReadWebp(const Header& file) {
  constexpr uint64_t kSide = (1 << 14) - 1;
  if (file.Has(12, "VP8X"))
    return {&kWebp, file.LittleEndian(24, 3) + 1, file.LittleEndian(27, 3) + 1};
  if (file.Has(12, "VP8 "))
    return {&kWebp, file.LittleEndian(26, 2) & kSide, file.LittleEndian(28, 2) & kSide};
  if (!file.Has(12, "VP8L")) return {&kWebp};
  const uint64_t sides = file.LittleEndian(21, 4);
  return {&kWebp, (sides & kSide) + 1, (sides >> 14 & kSide) + 1};
}

Picture ReadPicture(const Header& file) {
  if (file.Has(0, "\x89PNG\r\n\x1A\n"))
    return {&kPng, file.BigEndian(16, 4), file.BigEndian(20, 4)};
  if (file.Has(0, "GIF87a") || file.Has(0, "GIF89a"))
    return {&kGif, file.LittleEndian(6, 2), file.LittleEndian(8, 2)};
  if (file.Has(0, "\xFF\xD8\xFF")) return ReadJpeg(file);
  return file.Has(0, "RIFF") && file.Has(8, "WEBP") ? ReadWebp(file) : Picture();
}

}  // namespace

absl::StatusOr<const FileType*> TypeOfFile(absl::string_view content) {
  if (content.size() > kMaxFileBytes) {
    return absl::InvalidArgumentError(
        absl::StrCat("the file is past the limit of ", kMaxFileBytes >> 20, " MiB"));
  }
  const Header file(content);
  if (file.Has(0, "glTF")) {
    if (file.LittleEndian(4, 4) == 2 && file.LittleEndian(8, 4) == content.size() &&
        file.Has(16, "JSON"))
      return &kGltf;
    return absl::InvalidArgumentError("the glTF file is cut short, or not of version 2");
  }
  const Picture picture = ReadPicture(file);
  if (picture.type == nullptr) {
    return absl::InvalidArgumentError(
        "the file is neither a PNG, JPEG, WebP or GIF picture nor binary glTF, whatever its name; "
        "save a drawing as PNG");
  }
  const uint64_t pixels = picture.width * picture.height;
  if (pixels == 0) return absl::InvalidArgumentError("the picture is damaged: it gives no size");
  if (pixels <= kMaxMegapixels * 1'000'000) return picture.type;
  return absl::InvalidArgumentError(absl::StrCat("the picture has ", picture.width, " by ",
                                                 picture.height, " pixels, past the limit of ",
                                                 kMaxMegapixels, " megapixels"));
}

}  // namespace rejig
