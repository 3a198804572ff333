#ifndef REJIG_TESTS_E2E_HARNESS_PROCESS_H_
#define REJIG_TESTS_E2E_HARNESS_PROCESS_H_

#include <sys/types.h>

#include <string>
#include <thread>
#include <vector>

#include "absl/base/thread_annotations.h"
#include "absl/synchronization/mutex.h"

namespace rejig::e2e {

struct Finished {
  // 128 plus the signal's number if a signal ended it.
  int exit_code = -1;
  std::string out;
  std::string err;
};

struct ProcessOptions {
  // NAME=VALUE. The test's own REJIG_ and REJIGD_ variables are not passed on.
  std::vector<std::string> environment;
  // Standard error is a terminal.
  bool terminal = false;
};

// A running program. It is killed with this object, or with the test if that crashes. Every wait
// fails the test after a minute.
class Process {
 public:
  explicit Process(std::vector<std::string> command, const ProcessOptions& options = {});
  ~Process();

  // The next line of standard output, without its line end. Empty, and a failure, if none comes.
  std::string ReadLine();
  // Waits until standard output or error shows the text, and returns the rest of that line so far.
  std::string AwaitText(const std::string& text);
  // Standard error so far.
  std::string Log();
  pid_t pid() const { return pid_; }
  void Signal(int signal_number) const;
  Finished Wait();

 private:
  struct Stream {
    std::string text;
    bool ended = false;
  };

  void Collect(int descriptor, Stream Process::* which);
  template <typename Predicate>
  bool Await(const std::string& what, Predicate predicate) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);

  pid_t pid_ = 0;
  absl::Mutex mutex_;
  Stream out_ ABSL_GUARDED_BY(mutex_);
  Stream err_ ABSL_GUARDED_BY(mutex_);
  size_t lines_read_until_ = 0;
  std::vector<std::thread> collectors_;
};

// The path of one of the programs under test, such as "rejig". REJIG_PROGRAMS can name another
// folder than the build's.
std::string Program(const std::string& name);

// Runs rejig to its end.
Finished Rejig(std::vector<std::string> arguments, const ProcessOptions& options = {});

}  // namespace rejig::e2e

#endif  // REJIG_TESTS_E2E_HARNESS_PROCESS_H_
