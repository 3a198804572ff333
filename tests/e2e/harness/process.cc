#include "tests/e2e/harness/process.h"

#include <fcntl.h>
#include <gtest/gtest.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <utility>

#include "absl/strings/match.h"

namespace rejig::e2e {
namespace {

struct Ends {
  int ours;
  int theirs;
};

Ends OpenPipe() {
  std::array<int, 2> ends{};
  EXPECT_EQ(pipe2(ends.data(), O_CLOEXEC), 0);
  return {ends[0], ends[1]};
}

Ends OpenTerminal() {
  const int ours = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
  EXPECT_EQ(unlockpt(ours), 0);
  return {ours, open(ptsname(ours), O_WRONLY | O_NOCTTY | O_CLOEXEC)};
}

std::vector<char*> NullTerminated(std::vector<std::string>& texts) {
  std::vector<char*> pointers(texts.size() + 1);
  for (size_t i = 0; i < texts.size(); ++i) pointers[i] = texts[i].data();
  return pointers;
}

}  // namespace

Process::Process(std::vector<std::string> command, const ProcessOptions& options) {
  // Where a name is repeated, the first counts.
  std::vector<std::string> environment = options.environment;
  environment.emplace_back("TERM=xterm");
  for (char** variable = environ; *variable != nullptr; ++variable) {
    if (!absl::StartsWith(*variable, "REJIG")) environment.emplace_back(*variable);
  }
  const std::vector<char*> argv = NullTerminated(command);
  const std::vector<char*> envp = NullTerminated(environment);
  const Ends out = OpenPipe();
  const Ends err = options.terminal ? OpenTerminal() : OpenPipe();
  pid_ = fork();
  if (pid_ == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(out.theirs, STDOUT_FILENO);
    dup2(err.theirs, STDERR_FILENO);
    execvpe(argv[0], argv.data(), envp.data());
    _exit(127);
  }
  EXPECT_GT(pid_, 0);
  close(out.theirs);
  close(err.theirs);
  collectors_.emplace_back([this, out] { Collect(out.ours, &Process::out_); });
  collectors_.emplace_back([this, err] { Collect(err.ours, &Process::err_); });
}

Process::~Process() {
  Signal(SIGKILL);
  if (pid_ > 0) waitpid(pid_, nullptr, 0);
  for (std::thread& collector : collectors_) collector.join();
}

void Process::Collect(int descriptor, Stream Process::* which) {
  std::array<char, 65536> buffer{};
  for (ssize_t count = 1; count > 0;) {
    count = read(descriptor, buffer.data(), buffer.size());
    const absl::MutexLock lock(&mutex_);
    Stream& stream = this->*which;
    if (count > 0) stream.text.append(buffer.data(), count);
    stream.ended = count <= 0;
  }
  close(descriptor);
}

template <typename Predicate>
bool Process::Await(const std::string& what, Predicate predicate) {
  const auto over = [&] {
    mutex_.AssertReaderHeld();
    return predicate(out_, err_) || (out_.ended && err_.ended);
  };
  mutex_.AwaitWithTimeout(absl::Condition(&over), absl::Minutes(1));
  if (predicate(out_, err_)) return true;
  ADD_FAILURE() << "waited in vain for " << what << "\n" << out_.text << err_.text;
  return false;
}

std::string Process::ReadLine() {
  const absl::MutexLock lock(&mutex_);
  const size_t start = lines_read_until_;
  const auto has_line = [&](const Stream& out, const Stream& /*err*/) {
    return out.text.find('\n', start) != std::string::npos;
  };
  if (!Await("a line", has_line)) return "";
  lines_read_until_ = out_.text.find('\n', start) + 1;
  return out_.text.substr(start, lines_read_until_ - 1 - start);
}

std::string Process::AwaitText(const std::string& text) {
  const absl::MutexLock lock(&mutex_);
  const auto has_text = [&](const Stream& out, const Stream& err) {
    return absl::StrContains(out.text, text) || absl::StrContains(err.text, text);
  };
  if (!Await(text, has_text)) return "";
  const std::string both = out_.text + "\n" + err_.text;
  const std::string rest = both.substr(both.find(text) + text.size());
  return rest.substr(0, rest.find('\n'));
}

std::string Process::Log() {
  const absl::MutexLock lock(&mutex_);
  return err_.text;
}

void Process::Signal(int signal_number) const {
  if (pid_ > 0) kill(pid_, signal_number);
}

Finished Process::Wait() {
  const absl::MutexLock lock(&mutex_);
  const auto has_ended = [](const Stream& out, const Stream& err) {
    return out.ended && err.ended;
  };
  if (!Await("the program's end", has_ended)) Signal(SIGKILL);
  int status = 0;
  if (pid_ <= 0 || waitpid(std::exchange(pid_, 0), &status, 0) < 0) return {};
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), out_.text, err_.text};
}

std::string Program(const std::string& name) {
  const char* folder = std::getenv("REJIG_PROGRAMS");
  return std::string(folder != nullptr ? folder : REJIG_PROGRAMS) + "/" + name;
}

Finished Rejig(std::vector<std::string> arguments, const ProcessOptions& options) {
  arguments.insert(arguments.begin(), Program("rejig"));
  return Process(std::move(arguments), options).Wait();
}

}  // namespace rejig::e2e
