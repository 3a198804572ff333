#include "engine/formats/files.h"

#include <sys/stat.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>

#include "absl/strings/ascii.h"
#include "absl/strings/strip.h"
#include "engine/formats/reading_limits.h"
#include "engine/formats/text.h"
#include "engine/product/limits.h"

namespace rejig {
namespace {

struct FileCloser {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using OpenFile = std::unique_ptr<std::FILE, FileCloser>;

absl::Status CannotRead() { return absl::ErrnoToStatus(errno, "cannot read the file"); }

}  // namespace

absl::StatusOr<std::string> ReadFile(const std::string& path) {
  const OpenFile file(std::fopen(path.c_str(), "rbe"));
  struct stat facts = {};
  if (file == nullptr || fstat(fileno(file.get()), &facts) != 0) return CannotRead();
  absl::Status too_large = absl::InvalidArgumentError(TooLarge("the file"));
  if (static_cast<size_t>(facts.st_size) > kMaxModelBytes) return too_large;
  std::string bytes;
  bytes.reserve(facts.st_size);
  char chunk[1 << 16];
  while (const size_t count = std::fread(chunk, 1, sizeof chunk, file.get())) {
    if (bytes.size() + count > kMaxModelBytes) return too_large;
    bytes.append(chunk, count);
  }
  if (std::ferror(file.get()) != 0) return CannotRead();
  return bytes;
}

std::string Extension(absl::string_view path) {
  const std::string dotted = std::filesystem::path(std::string(path)).extension();
  return absl::AsciiStrToLower(absl::StripPrefix(dotted, "."));
}

std::string Stem(absl::string_view path) {
  return ValidUtf8(std::filesystem::path(std::string(path)).stem().string());
}

}  // namespace rejig
