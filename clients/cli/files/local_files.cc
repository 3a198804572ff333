#include "clients/cli/files/local_files.h"

#include <filesystem>

#include "absl/strings/str_cat.h"
#include "clients/cli/framework/command.h"
#include "clients/cli/framework/output_file.h"
#include "engine/base/status_macros.h"
#include "engine/formats/files.h"
#include "server/files/file_ids.h"
#include "server/files/file_types.h"

namespace rejig::cli {
namespace {

std::string PathOfFile(const std::string& model_path, const std::string& id, const FileType& type) {
  return absl::StrCat(FolderOfFiles(model_path), "/", id, ".", type.extension);
}

}  // namespace

std::string FolderOfFiles(const std::string& model_path) {
  return std::filesystem::path(model_path).replace_filename("rejig-files");
}

absl::StatusOr<std::optional<std::string>> ReadLocalFile(const std::string& model_path,
                                                         const std::string& id) {
  for (const FileType* type : kFileTypes) {
    const std::string path = PathOfFile(model_path, id, *type);
    if (std::error_code absent; !std::filesystem::is_regular_file(path, absent)) continue;
    REJIG_ASSIGN_OR_RETURN(std::string content, InFile(path, ReadFile(path)));
    if (FileIdOf(content) == id) return std::optional(std::move(content));
    return InFile(path, absl::DataLossError("it has been changed, and no longer fits its name"));
  }
  return std::nullopt;
}

absl::Status WriteLocalFile(const std::string& model_path, absl::string_view content) {
  REJIG_ASSIGN_OR_RETURN(const FileType* type, TypeOfFile(content));
  // A failure here is ignored, because the write then fails too, and names the cause.
  std::error_code failure;
  std::filesystem::create_directory(FolderOfFiles(model_path), failure);
  return WriteOutputFile(PathOfFile(model_path, FileIdOf(content), *type), content);
}

}  // namespace rejig::cli
