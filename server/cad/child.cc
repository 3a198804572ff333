#include "server/cad/child.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <thread>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "engine/base/status_macros.h"
#include "server/clock/steady.h"

namespace rejig::cad {
namespace {

// The daemon's own environment may hold passwords.
std::vector<char*> ChildEnvironment() {
  std::vector<char*> kept;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    if (absl::StartsWith(*entry, "PATH=") || absl::StartsWith(*entry, "LD_LIBRARY_PATH="))
      kept.push_back(*entry);
  }
  kept.push_back(nullptr);
  return kept;
}

absl::StatusOr<pid_t> SpawnIn(const std::string& folder, std::vector<std::string> command,
                              int progress) {
  std::vector<char*> words(command.size() + 1);
  for (size_t i = 0; i < command.size(); ++i) words[i] = command[i].data();
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, progress, kProgressDescriptor);
  posix_spawn_file_actions_addclosefrom_np(&files, kProgressDescriptor + 1);
  posix_spawn_file_actions_addchdir_np(&files, folder.c_str());
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, kOutputFile, O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addopen(&files, STDERR_FILENO, kLogFile, O_WRONLY | O_CREAT, 0600);
  // The daemon blocks the signals that end it.
  sigset_t none;
  sigemptyset(&none);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &none);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
  pid_t child = 0;
  const int error =
      posix_spawnp(&child, words[0], &files, &attributes, words.data(), ChildEnvironment().data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  if (error == 0) return child;
  return absl::FailedPreconditionError(
      absl::StrCat("STEP files need the program ", kStepProgram,
                   " beside rejigd or on its PATH: ", std::strerror(error)));
}

int64_t ResidentMebibytes(pid_t process) {
  int64_t mapped = 0;
  int64_t resident = 0;
  std::ifstream(absl::StrCat("/proc/", process, "/statm")) >> mapped >> resident;
  return resident * getpagesize() >> 20;
}

// The child's memory is watched from outside. Under a limit set on the process, Open CASCADE would
// mistake a failed allocation for a bad face, and go on without that face.
absl::Status CheckLimits(pid_t child, absl::Duration elapsed, const Limits& limits) {
  constexpr char kAdvice[] = "; raise the tolerance, leave parts out, or use rejig import";
  if (elapsed > absl::Seconds(limits.seconds)) {
    return absl::DeadlineExceededError(absl::StrCat("reading the assembly is past the limit of ",
                                                    limits.seconds, " s (--max-cad-seconds)",
                                                    kAdvice));
  }
  if (ResidentMebibytes(child) <= limits.mebibytes) return absl::OkStatus();
  return absl::ResourceExhaustedError(absl::StrCat("reading the assembly is past the limit of ",
                                                   limits.mebibytes,
                                                   " MiB of memory (--max-cad-mib)", kAdvice));
}

// Lines are short and written whole, so emptying the pipe never stops in the middle of a line.
void ReadLatestLine(int pipe, std::string& line) {
  std::string text;
  char chunk[4096];
  for (ssize_t count = 0; text.size() < (1 << 20) && (count = read(pipe, chunk, sizeof chunk)) > 0;)
    text.append(chunk, count);
  if (!absl::EndsWith(text, "\n")) return;
  text.pop_back();
  line = text.substr(text.rfind('\n') + 1);
}

}  // namespace

std::string FindStepProgram() {
  std::error_code unknown;
  const std::filesystem::path beside =
      std::filesystem::read_symlink("/proc/self/exe", unknown).replace_filename(kStepProgram);
  return access(beside.c_str(), X_OK) == 0 ? beside.string() : kStepProgram;
}

absl::StatusOr<int> RunChild(std::vector<std::string> arguments, const std::string& folder,
                             const Limits& limits,
                             const std::function<bool(absl::string_view progress)>& go_on) {
  int ends[2];
  if (pipe2(ends, O_CLOEXEC | O_NONBLOCK) != 0)
    return absl::ErrnoToStatus(errno, "cannot open a pipe");
  const absl::Cleanup close_pipe = [&] {
    for (const int end : ends) close(end);
  };
  arguments.insert(arguments.begin(), limits.program.empty() ? FindStepProgram() : limits.program);
  REJIG_ASSIGN_OR_RETURN(const pid_t child, SpawnIn(folder, std::move(arguments), ends[1]));
  const absl::Time began = SteadyNow();
  std::string progress;
  int ending = 0;
  for (pid_t ended = 0; (ended = waitpid(child, &ending, WNOHANG)) != child;) {
    if (ended < 0) return absl::ErrnoToStatus(errno, "cannot wait for the STEP reader");
    ReadLatestLine(ends[0], progress);
    absl::Status verdict = go_on(progress) ? CheckLimits(child, SteadyNow() - began, limits)
                                           : absl::CancelledError("the import was called off");
    if (!verdict.ok()) {
      kill(child, SIGKILL);
      while (waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
      }
      return verdict;
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(25));
  }
  return ending;
}

}  // namespace rejig::cad
