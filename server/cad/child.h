#ifndef REJIG_SERVER_CAD_CHILD_H_
#define REJIG_SERVER_CAD_CHILD_H_

#include <functional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "server/cad/limits.h"

namespace rejig::cad {

inline constexpr char kStepProgram[] = "rejig-step";
// In the child's folder: its standard output and its standard error.
inline constexpr char kOutputFile[] = "output";
inline constexpr char kLogFile[] = "log";
// Where the child writes how far it has come, a line at a time.
inline constexpr int kProgressDescriptor = 3;

// The path of rejig-step beside this program, or else its bare name, to be looked for on PATH.
std::string FindStepProgram();

// Runs the STEP reader in `folder`, with none of this process's descriptors or secrets, and gives
// its status as waitpid does. Many times a second, `go_on` gets the child's latest line of
// progress. The child is killed once that returns false (CANCELLED), or past a limit
// (DEADLINE_EXCEEDED or RESOURCE_EXHAUSTED). It is gone when this returns.
absl::StatusOr<int> RunChild(std::vector<std::string> arguments, const std::string& folder,
                             const Limits& limits,
                             const std::function<bool(absl::string_view progress)>& go_on);

}  // namespace rejig::cad

#endif  // REJIG_SERVER_CAD_CHILD_H_
