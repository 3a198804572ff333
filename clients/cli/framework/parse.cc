// The only file that includes CLI11, which is slow to compile.
#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cstdlib>

#include "absl/strings/str_cat.h"
#include "clients/cli/framework/command.h"
#include "clients/cli/framework/flags.h"
#include "engine/base/faults.h"

namespace rejig::cli {
namespace {

// The long name, or else the argument's.
std::string NameOf(const Flag& flag) {
  return flag.names.empty() ? flag.value_name : flag.names.substr(flag.names.rfind(',') + 1);
}

const CLI::Option* AddOption(CLI::App& app, const Flag& flag) {
  if (flag.value_name.empty()) return app.add_flag(flag.names)->disable_flag_override();
  if (flag.names.empty()) {
    CLI::Option* argument = app.add_option("argument" + std::to_string(app.get_options().size()));
    return flag.repeatable ? argument->expected(1, -1)->allow_extra_args() : argument;
  }
  return app.add_option(flag.names)->type_name(flag.value_name)->take_all();
}

absl::Status StoreValues(const Flag& flag, std::vector<std::string> values) {
  std::string source = NameOf(flag);
  if (values.empty() && !flag.environment_variable.empty()) {
    const char* value = std::getenv(flag.environment_variable.c_str());
    if (value != nullptr && *value != '\0') values.emplace_back(value);
    if (!values.empty()) source = flag.environment_variable;
  }
  if (values.empty() && flag.required) return UsageError(absl::StrCat(source, " is missing"));
  if (values.size() > 1 && !flag.repeatable && !flag.value_name.empty()) {
    return UsageError(absl::StrCat(source, " is given more than once"));
  }
  for (const std::string& value : values) {
    for (const std::string& item : flag.comma_separated ? SplitList(value) : std::vector{value}) {
      if (const absl::Status status = flag.store(item); !status.ok()) {
        return UsageError(absl::StrCat(source, ": ", status.message()));
      }
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status ParseFlags(const Flags& flags, std::vector<std::string> words) {
  CLI::App app;
  app.set_help_flag();
  app.allow_extras();
  std::vector<const CLI::Option*> options;
  for (const Flag& flag : flags.all()) options.push_back(AddOption(app, flag));
  std::reverse(words.begin(), words.end());
  try {
    app.parse(words);
  } catch (const CLI::ParseError& error) {
    return UsageError(error.what());
  }
  for (const std::string& word : app.remaining()) {
    if (word == "--") continue;
    return UsageError(absl::StrCat(word.starts_with('-') ? "unknown flag " : "unexpected argument ",
                                   Quoted(word)));
  }
  for (size_t i = 0; i < options.size(); ++i) {
    REJIG_RETURN_IF_ERROR(StoreValues(flags.all()[i], options[i]->results()));
  }
  return absl::OkStatus();
}

}  // namespace rejig::cli
