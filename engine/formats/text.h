#ifndef REJIG_ENGINE_FORMATS_TEXT_H_
#define REJIG_ENGINE_FORMATS_TEXT_H_

#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

// From the bytes of a text file to UTF-8.

namespace rejig {

// The form of Unicode that a byte-order mark shows, or the zero bytes of UTF-16 without one.
// Empty if the bytes show nothing.
std::string MarkedEncoding(absl::string_view bytes);

// Decodes by any encoding name that ICU knows, and drops byte-order marks at the start.
// INVALID_ARGUMENT if the name is unknown or the bytes are not in that encoding.
absl::StatusOr<std::string> Decode(absl::string_view bytes, const std::string& encoding);

bool IsUtf8(absl::string_view bytes);

// With U+FFFD in place of whatever is not UTF-8.
std::string ValidUtf8(absl::string_view bytes);

// "line 3, column 14", counting characters from 1.
std::string LineAndColumn(absl::string_view text, size_t offset);

// Takes the first line off `text`. Lines end in LF, CR LF or CR.
absl::string_view TakeLine(absl::string_view& text);

}  // namespace rejig

#endif  // REJIG_ENGINE_FORMATS_TEXT_H_
