#ifndef REJIG_CLIENTS_CLI_FRAMEWORK_OUTPUT_FILE_H_
#define REJIG_CLIENTS_CLI_FRAMEWORK_OUTPUT_FILE_H_

#include <string>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"

namespace rejig::cli {

// Replaces the file as a whole, keeping its permissions: after a failure or a crash the old content
// is still there. "-" is standard output. A device or a pipe is written to, not replaced.
absl::Status WriteOutputFile(const std::string& path, absl::string_view content);

}  // namespace rejig::cli

#endif  // REJIG_CLIENTS_CLI_FRAMEWORK_OUTPUT_FILE_H_
