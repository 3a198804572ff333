#include "clients/cli/framework/flags.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "engine/base/faults.h"

namespace rejig::cli {

Flag& Flag::Required() {
  required = true;
  return *this;
}

Flag& Flag::CommaSeparated() {
  comma_separated = true;
  return *this;
}

Flag& Flag::Environment(std::string variable) {
  environment_variable = std::move(variable);
  return *this;
}

Flag& Flag::Between(double least, double most) {
  store = [least, most, inner = std::move(store)](absl::string_view text) {
    double number = 0;
    REJIG_RETURN_IF_ERROR(ParseValue(text, &number));
    if (number >= least && number <= most) return inner(text);
    return absl::InvalidArgumentError(absl::StrCat(Quoted(text), " is not between ",
                                                   ShowNumber(least), " and ", ShowNumber(most)));
  };
  return *this;
}

Flag& Flag::OneOf(std::vector<std::string> choices) {
  store = [choices = std::move(choices), inner = std::move(store)](absl::string_view text) {
    if (std::find(choices.begin(), choices.end(), text) != choices.end()) return inner(text);
    return absl::InvalidArgumentError(
        absl::StrCat(Quoted(text), " is not one of ", absl::StrJoin(choices, ", ")));
  };
  return *this;
}

Flag& Flags::Switch(std::string names, bool* target, std::string help) {
  return all_.emplace_back(
      Flag{.names = std::move(names), .help = std::move(help), .store = [target](auto /*text*/) {
             *target = true;
             return absl::OkStatus();
           }});
}

}  // namespace rejig::cli
