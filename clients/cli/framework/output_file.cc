#include "clients/cli/framework/output_file.h"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <random>

#include "absl/strings/str_cat.h"
#include "clients/cli/framework/terminal.h"
#include "engine/base/faults.h"

namespace rejig::cli {
namespace {

// These return false with errno set.

bool WriteAndClose(std::FILE* file, absl::string_view content, bool sync) {
  const bool written = std::fwrite(content.data(), 1, content.size(), file) == content.size() &&
                       std::fflush(file) == 0 && (!sync || fsync(fileno(file)) == 0);
  return std::fclose(file) == 0 && written;
}

bool WriteInPlace(const std::string& path, absl::string_view content) {
  std::FILE* file = std::fopen(path.c_str(), "we");
  return file != nullptr && WriteAndClose(file, content, /*sync=*/false);
}

// `old` is null if there is no file yet.
bool ReplaceFile(const std::filesystem::path& path, const struct stat* old,
                 absl::string_view content) {
  const std::filesystem::path draft =
      path.parent_path() / absl::StrCat(".rejig-", absl::Hex(std::random_device()()), ".tmp");
  std::FILE* file = std::fopen(draft.c_str(), "wxe");
  if (file == nullptr) return false;
  // Some file systems have no permissions to keep.
  if (old != nullptr) fchmod(fileno(file), old->st_mode & 0777);
  if (WriteAndClose(file, content, /*sync=*/true) &&
      std::rename(draft.c_str(), path.c_str()) == 0) {
    return true;
  }
  const int cause = errno;
  std::remove(draft.c_str());
  errno = cause;
  return false;
}

bool WriteAnyFile(const std::string& path, absl::string_view content) {
  struct stat old{};
  if (stat(path.c_str(), &old) != 0) return ReplaceFile(path, nullptr, content);
  if (!S_ISREG(old.st_mode)) return WriteInPlace(path, content);
  std::error_code error;
  const std::filesystem::path target = std::filesystem::canonical(path, error);
  return !error && access(path.c_str(), W_OK) == 0 && ReplaceFile(target, &old, content);
}

}  // namespace

absl::Status WriteOutputFile(const std::string& path, absl::string_view content) {
  if (path == "-") {
    Print(content);
    return OutputStatus();
  }
  if (WriteAnyFile(path, content)) return absl::OkStatus();
  const std::string cause = std::strerror(errno);
  return absl::FailedPreconditionError(absl::StrCat("cannot write ", Quoted(path), ": ", cause));
}

}  // namespace rejig::cli
