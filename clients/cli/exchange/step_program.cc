#include "clients/cli/exchange/step_program.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "clients/cli/framework/command.h"
#include "engine/formats/files.h"
#include "engine/formats/spreadsheet/cell_text.h"
#include "server/cad/child.h"

namespace rejig::cli {
namespace {

using cad::kStepProgram;

// Gives 0, or the error's number.
int Spawn(std::vector<std::string> command, int output, pid_t& child) {
  std::vector<char*> words;
  words.reserve(command.size() + 1);
  for (std::string& word : command) words.push_back(word.data());
  words.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
  const int error = posix_spawnp(&child, words[0], &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

std::string ReadToEnd(int descriptor) {
  std::string text;
  char chunk[1 << 16];
  for (ssize_t count = 0; (count = read(descriptor, chunk, sizeof chunk)) != 0;) {
    if (count < 0 && errno != EINTR) break;
    if (count > 0) text.append(chunk, count);
  }
  return text;
}

absl::Status AwaitSuccess(pid_t child, const std::string& path) {
  int ending = 0;
  while (waitpid(child, &ending, 0) < 0 && errno == EINTR) {
  }
  if (WIFSIGNALED(ending)) {
    return InFile(path, absl::InvalidArgumentError(absl::StrCat(kStepProgram, " ended abruptly (",
                                                                strsignal(WTERMSIG(ending)),
                                                                "); the file may be broken")));
  }
  if (WEXITSTATUS(ending) == 0) return absl::OkStatus();
  constexpr char kNothingWritten[] = "nothing was written";
  return WEXITSTATUS(ending) == 2 ? UsageError(kNothingWritten)
                                  : absl::InvalidArgumentError(kNothingWritten);
}

absl::StatusOr<std::string> OutputOfStepProgram(const std::string& path,
                                                std::vector<std::string> flags) {
  flags.insert(flags.begin(), cad::FindStepProgram());
  flags.insert(flags.end(), {"--", path});
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) != 0) return absl::ErrnoToStatus(errno, "cannot open a pipe");
  pid_t child = 0;
  const int error = Spawn(std::move(flags), ends[1], child);
  close(ends[1]);
  std::string json = ReadToEnd(ends[0]);
  close(ends[0]);
  if (error != 0) {
    return absl::ErrnoToStatus(error, absl::StrCat("STEP files need the program ", kStepProgram,
                                                   " beside rejig or on PATH"));
  }
  REJIG_RETURN_IF_ERROR(AwaitSuccess(child, path));
  return json;
}

}  // namespace

bool IsStepFile(const std::string& path) {
  return sheets::IsAmong(Extension(path), "step|stp|p21");
}

absl::StatusOr<StepModel> RunStepProgram(const std::string& path, std::vector<std::string> flags) {
  std::error_code error;
  std::string folder = std::filesystem::temp_directory_path(error) / "rejig-shapes-XXXXXX";
  if (mkdtemp(folder.data()) == nullptr)
    return absl::ErrnoToStatus(errno, "cannot make a temporary folder");
  const absl::Cleanup remove = [&] { std::filesystem::remove_all(folder, error); };
  const std::string shapes = folder + "/shapes.glb";
  flags.push_back("--shapes=" + shapes);
  REJIG_ASSIGN_OR_RETURN(std::string json, OutputOfStepProgram(path, std::move(flags)));
  return StepModel{std::move(json), ReadFile(shapes).value_or("")};
}

}  // namespace rejig::cli
