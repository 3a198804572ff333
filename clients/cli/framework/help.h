#ifndef REJIG_CLIENTS_CLI_FRAMEWORK_HELP_H_
#define REJIG_CLIENTS_CLI_FRAMEWORK_HELP_H_

#include <string>

#include "absl/strings/string_view.h"
#include "clients/cli/framework/command.h"

namespace rejig::cli {

// The commands of a group such as "resource", or all of them if it is empty.
std::string CommandList(absl::string_view group);

std::string CommandHelp(const CommandInfo& info, const Flags& flags);

}  // namespace rejig::cli

#endif  // REJIG_CLIENTS_CLI_FRAMEWORK_HELP_H_
