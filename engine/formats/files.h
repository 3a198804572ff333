#ifndef REJIG_ENGINE_FORMATS_FILES_H_
#define REJIG_ENGINE_FORMATS_FILES_H_

#include <string>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

// Whole files. Errors give the cause; the caller names the file.

namespace rejig {

// Reads pipes too. A file past kMaxModelBytes is refused before it is read.
absl::StatusOr<std::string> ReadFile(const std::string& path);

// Replaces the file in one step: after any failure, what was there is untouched.
absl::Status WriteFile(const std::string& path, absl::string_view bytes);

// "json" for "models/Panel.JSON".
std::string Extension(absl::string_view path);

// "Panel" for "models/Panel.JSON". Always UTF-8.
std::string Stem(absl::string_view path);

}  // namespace rejig

#endif  // REJIG_ENGINE_FORMATS_FILES_H_
