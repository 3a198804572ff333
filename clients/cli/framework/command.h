#ifndef REJIG_CLIENTS_CLI_FRAMEWORK_COMMAND_H_
#define REJIG_CLIENTS_CLI_FRAMEWORK_COMMAND_H_

#include <functional>
#include <memory>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "clients/cli/framework/flags.h"

// A command is a class and a registration, in a folder whose CMakeLists.txt calls rejig_commands:
//
//   class CountCommand : public Command { ... };
//   const bool kCount = Register<CountCommand>({.name = "count", .summary = "Count the parts"});

namespace rejig::cli {

class Command {
 public:
  virtual ~Command() = default;

  // Binds arguments and flags to members.
  virtual void Declare(Flags& flags) = 0;
  // OK ends the program with 0, a UsageError with 2, any other error with 1. The error's message
  // goes to standard error.
  virtual absl::Status Run() = 0;
};

// For a wrong command line that Flags cannot catch, such as two flags that exclude each other.
absl::Status UsageError(absl::string_view message);
bool IsUsageError(const absl::Status& status);

// The same result, but an error starts with the name of the file that it is about.
absl::Status InFile(absl::string_view path, const absl::Status& status);
template <typename T>
absl::StatusOr<T> InFile(absl::string_view path, absl::StatusOr<T> result) {
  if (result.ok()) return result;
  return InFile(path, result.status());
}

// The headings of `rejig --help`, first to last.
enum class Section { kOffline, kFloor, kAnswers, kAdministration };

struct CommandInfo {
  // One word, or a group and a word: "resource down".
  absl::string_view name;
  // One short line with no full stop.
  absl::string_view summary;
  Section section = Section::kOffline;
  // Paragraphs for the command's own help, which wraps them.
  absl::string_view details;
  // Whole command lines, one to a line.
  absl::string_view examples;
};

struct Registration {
  CommandInfo info;
  std::function<std::unique_ptr<Command>()> make;
};

// Filled before main starts.
std::vector<Registration>& Registry();

template <typename SomeCommand>
bool Register(const CommandInfo& info) {
  Registry().push_back({info, [] { return std::make_unique<SomeCommand>(); }});
  return true;
}

}  // namespace rejig::cli

#endif  // REJIG_CLIENTS_CLI_FRAMEWORK_COMMAND_H_
