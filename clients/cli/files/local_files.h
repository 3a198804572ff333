#ifndef REJIG_CLIENTS_CLI_FILES_LOCAL_FILES_H_
#define REJIG_CLIENTS_CLI_FILES_LOCAL_FILES_H_

#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

// On disk, the shapes and pictures that a model names are in a folder beside it, each under its id.
// Models in one place share the folder, and can be renamed.

namespace rejig::cli {

// Such as "models/rejig-files".
std::string FolderOfFiles(const std::string& model_path);

// Unset if it is not there. An error if its content is not what the id says.
absl::StatusOr<std::optional<std::string>> ReadLocalFile(const std::string& model_path,
                                                         const std::string& id);

// Makes the folder if need be.
absl::Status WriteLocalFile(const std::string& model_path, absl::string_view content);

}  // namespace rejig::cli

#endif  // REJIG_CLIENTS_CLI_FILES_LOCAL_FILES_H_
