#ifndef REJIG_SERVER_FILES_FILE_TYPES_H_
#define REJIG_SERVER_FILES_FILE_TYPES_H_

#include <array>
#include <cstddef>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace rejig {

inline constexpr size_t kMaxFileBytes = size_t{16} << 20;

struct FileType {
  const char* media_type;
  const char* extension;
};

inline constexpr FileType kGltf = {"model/gltf-binary", "glb"};
inline constexpr FileType kPng = {"image/png", "png"};
inline constexpr FileType kJpeg = {"image/jpeg", "jpg"};
inline constexpr FileType kWebp = {"image/webp", "webp"};
inline constexpr FileType kGif = {"image/gif", "gif"};
// None of these can hold a script.
inline constexpr std::array kFileTypes = {&kGltf, &kPng, &kJpeg, &kWebp, &kGif};

// One of kFileTypes, by the content alone. INVALID_ARGUMENT for anything else, and for a file past
// a limit. Errors give the cause; the caller names the file.
absl::StatusOr<const FileType*> TypeOfFile(absl::string_view content);

}  // namespace rejig

#endif  // REJIG_SERVER_FILES_FILE_TYPES_H_
