#ifndef REJIG_SERVER_DAEMON_CONFIG_CONFIG_FILE_H_
#define REJIG_SERVER_DAEMON_CONFIG_CONFIG_FILE_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace rejig {

struct ConfigLine {
  int number = 0;
  std::string name;
  std::string value;
};

// Lines of `name = value` or `name = "value"`. A # begins a comment at the start of a line, after
// the quotes, or after a space in a bare value. CLI11's own reader would cut a password at any #.
// An error names the line, and never repeats a value.
absl::StatusOr<std::vector<ConfigLine>> ParseConfig(absl::string_view bytes);

}  // namespace rejig

#endif  // REJIG_SERVER_DAEMON_CONFIG_CONFIG_FILE_H_
