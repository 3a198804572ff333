#ifndef REJIG_SERVER_CAD_IMPORTS_H_
#define REJIG_SERVER_CAD_IMPORTS_H_

#include <deque>
#include <memory>
#include <thread>
#include <utility>

#include "absl/base/thread_annotations.h"
#include "absl/synchronization/mutex.h"
#include "server/api/calls.h"
#include "server/cad/limits.h"

namespace rejig::v1 {
class ImportCadRequest;
}

namespace rejig::cad {

// Answers ImportCad. It reads one assembly at a time, so that the limit on memory holds for all of
// them together. Thread-safe.
class Imports {
 public:
  explicit Imports(Limits limits) : limits_(std::move(limits)) {}
  ~Imports() { Stop(); }

  // Does not block. Destroying the stream calls the import off. RESOURCE_EXHAUSTED if too many are
  // waiting.
  api::Calls::Stream Begin(const v1::ImportCadRequest& request, api::Wake wake);

  // Ends every import with UNAVAILABLE, and waits until no child is left.
  void Stop();

 private:
  struct Job;
  class JobStream;

  void Work();
  void Read(Job& job);
  // Sends heartbeats to the imports that wait. False once Stop has been called.
  bool TendQueue();

  const Limits limits_;
  absl::Mutex mutex_;
  // The first job is the one under way.
  std::deque<std::shared_ptr<Job>> jobs_ ABSL_GUARDED_BY(mutex_);
  bool stopped_ ABSL_GUARDED_BY(mutex_) = false;
  // Started by the first import.
  std::thread worker_ ABSL_GUARDED_BY(mutex_);
  absl::CondVar work_;
};

}  // namespace rejig::cad

#endif  // REJIG_SERVER_CAD_IMPORTS_H_
