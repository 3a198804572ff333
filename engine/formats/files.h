#ifndef REJIG_ENGINE_FORMATS_FILES_H_
#define REJIG_ENGINE_FORMATS_FILES_H_

#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace rejig {

// Reads pipes too. A file past kMaxModelBytes is refused before it is read. Errors give the
// cause; the caller names the file.
absl::StatusOr<std::string> ReadFile(const std::string& path);

// "json" for "models/Panel.JSON".
std::string Extension(absl::string_view path);

// "Panel" for "models/Panel.JSON". Always UTF-8.
std::string Stem(absl::string_view path);

}  // namespace rejig

#endif  // REJIG_ENGINE_FORMATS_FILES_H_
