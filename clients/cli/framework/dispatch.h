#ifndef REJIG_CLIENTS_CLI_FRAMEWORK_DISPATCH_H_
#define REJIG_CLIENTS_CLI_FRAMEWORK_DISPATCH_H_

#include <string>
#include <vector>

namespace rejig::cli {

// Runs the registered command that the words name, and returns the exit code: 0 for success, 1 for
// a refusal, 2 for a wrong command line.
int RunCommandLine(std::vector<std::string> words);

}  // namespace rejig::cli

#endif  // REJIG_CLIENTS_CLI_FRAMEWORK_DISPATCH_H_
