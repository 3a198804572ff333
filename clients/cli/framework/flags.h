#ifndef REJIG_CLIENTS_CLI_FRAMEWORK_FLAGS_H_
#define REJIG_CLIENTS_CLI_FRAMEWORK_FLAGS_H_

#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "clients/cli/framework/values.h"

namespace rejig::cli {

// One argument or flag of a command.
struct Flag {
  // "--seed", or "-o,--output". Empty for an argument.
  std::string names;
  // "N". Empty for a switch.
  std::string value_name;
  std::string help;
  // Called once for each value given.
  std::function<absl::Status(absl::string_view)> store;
  bool required = false;
  bool repeatable = false;
  bool comma_separated = false;
  std::string environment_variable;

  Flag& Required();
  // For a vector: each value is a list, as SplitList reads it.
  Flag& CommaSeparated();
  // Taken from the environment if it is not given.
  Flag& Environment(std::string variable);
  // For a number: refuses any outside [least, most].
  Flag& Between(double least, double most);
  // Refuses any other text.
  Flag& OneOf(std::vector<std::string> choices);
};

// What a command takes. A target is any type that has a ParseValue; it keeps its value if nothing
// is given, and must outlive the Flags. A vector takes any number of values.
class Flags {
 public:
  // A positional argument, taken in turn as declared. Required, unless the target is a
  // std::optional.
  template <typename T>
  Flag& Argument(std::string name, T* target, std::string help) {
    Flag& flag = Value("", std::move(name), target, std::move(help));
    flag.required = !IsOptional(target);
    return flag;
  }

  template <typename T>
  Flag& Value(std::string names, std::string value_name, T* target, std::string help) {
    Flag& flag = all_.emplace_back();
    flag.names = std::move(names);
    flag.value_name = std::move(value_name);
    flag.help = std::move(help);
    flag.store = [target](absl::string_view text) { return ParseValue(text, target); };
    flag.repeatable = IsVector(target);
    return flag;
  }

  Flag& Switch(std::string names, bool* target, std::string help);

  const std::deque<Flag>& all() const { return all_; }

 private:
  template <typename T>
  static bool IsOptional(const std::optional<T>* /*target*/) {
    return true;
  }
  static bool IsOptional(const void* /*target*/) { return false; }
  template <typename T>
  static bool IsVector(const std::vector<T>* /*target*/) {
    return true;
  }
  static bool IsVector(const void* /*target*/) { return false; }

  std::deque<Flag> all_;
};

// Stores the words that follow the command's name in the flags' targets. Errors are UsageErrors.
absl::Status ParseFlags(const Flags& flags, std::vector<std::string> words);

}  // namespace rejig::cli

#endif  // REJIG_CLIENTS_CLI_FRAMEWORK_FLAGS_H_
