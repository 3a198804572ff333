#ifndef REJIG_CLIENTS_CLI_EXCHANGE_STEP_PROGRAM_H_
#define REJIG_CLIENTS_CLI_EXCHANGE_STEP_PROGRAM_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace rejig::cli {

bool IsStepFile(const std::string& path);

struct StepModel {
  std::string json;
  // The file that the model names as its shapes. May be empty.
  std::string shapes;
};

// The assembly as a model, from rejig-step, which is looked for beside this program and then on
// PATH. Its progress, notes and errors go straight to standard error.
absl::StatusOr<StepModel> RunStepProgram(const std::string& path, std::vector<std::string> flags);

}  // namespace rejig::cli

#endif  // REJIG_CLIENTS_CLI_EXCHANGE_STEP_PROGRAM_H_
