#ifndef REJIG_CLIENTS_CLI_FRAMEWORK_TERMINAL_H_
#define REJIG_CLIENTS_CLI_FRAMEWORK_TERMINAL_H_

#include <string>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"

namespace rejig::cli {

// Writes to standard output as it is, and flushes. Pass users' text through Harmless first.
void Print(absl::string_view text);
// Writes "rejig: ", the text made harmless but for its line breaks, and a newline to standard
// error.
void PrintNote(absl::string_view text);
// An error if any Print failed, as on a full disk.
absl::Status OutputStatus();

// The text with its control characters, marks that reorder text, and invalid UTF-8 all escaped.
std::string Harmless(absl::string_view text);
// Like Harmless, but also escaped for HTML or SVG, between tags or in double quotes.
std::string AsMarkup(absl::string_view text);
// The terminal columns that harmless text takes.
int DisplayWidth(absl::string_view text);

enum class Style { kPlain, kBold, kDim, kAlert };
// Harmless text, in that style if standard output is a terminal and NO_COLOR is not set.
std::string Styled(absl::string_view text, Style style);

// Whether the file descriptor is a terminal that understands escape sequences.
bool IsTerminal(int descriptor);

}  // namespace rejig::cli

#endif  // REJIG_CLIENTS_CLI_FRAMEWORK_TERMINAL_H_
