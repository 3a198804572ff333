#ifndef REJIG_CLIENTS_CLI_FRAMEWORK_PROGRESS_BAR_H_
#define REJIG_CLIENTS_CLI_FRAMEWORK_PROGRESS_BAR_H_

#include <string>
#include <thread>

#include "absl/base/thread_annotations.h"
#include "absl/strings/string_view.h"
#include "absl/synchronization/mutex.h"
#include "absl/synchronization/notification.h"
#include "absl/time/time.h"

namespace rejig::cli {

// A line on standard error that shows how far a job has come, if that is a terminal. It is drawn
// from its own thread, appears only once the job has taken a moment, and is erased on destruction.
class ProgressBar {
 public:
  // The bar also fills by itself over `time_limit`.
  explicit ProgressBar(absl::Duration time_limit = absl::InfiniteDuration());
  ~ProgressBar();

  // `fraction` runs from 0 to 1. Cheap, and safe from any thread.
  void Update(double fraction, absl::string_view text);

 private:
  void DrawUntilFinished(absl::Duration time_limit);

  absl::Mutex mutex_;
  double fraction_ ABSL_GUARDED_BY(mutex_) = 0;
  std::string text_ ABSL_GUARDED_BY(mutex_);
  absl::Notification finished_;
  std::thread painter_;
};

}  // namespace rejig::cli

#endif  // REJIG_CLIENTS_CLI_FRAMEWORK_PROGRESS_BAR_H_
