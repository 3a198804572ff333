#ifndef REJIG_SERVER_REPLAN_MAILBOX_H_
#define REJIG_SERVER_REPLAN_MAILBOX_H_

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/base/call_once.h"
#include "absl/base/thread_annotations.h"
#include "absl/status/statusor.h"
#include "absl/synchronization/mutex.h"
#include "google/protobuf/message.h"

namespace rejig {

using Letter = std::shared_ptr<const google::protobuf::Message>;

// A letter that is written when it is first opened, by the reader's thread, and then shared by all
// who were sent it. One that is replaced unread is never written. Thread-safe.
class Envelope {
 public:
  // With `packed`, `write` may return a letter that is fit only to be serialized.
  explicit Envelope(std::function<Letter(bool packed)> write) : write_(std::move(write)) {}

  Letter Open(bool packed) {
    Form& form = packed ? packed_ : plain_;
    absl::call_once(form.once, [&] { form.letter = write_(packed); });
    return form.letter;
  }

 private:
  struct Form {
    absl::once_flag once;
    Letter letter;
  };

  const std::function<Letter(bool)> write_;
  Form plain_;
  Form packed_;
};

// What one subscriber has yet to read. A new letter replaces an unread one with the same key, so a
// slow reader skips stale news and holds nobody up. Thread-safe.
class Mailbox {
 public:
  // `wake` is called with the mailbox locked, whenever there may be something to take.
  explicit Mailbox(std::function<void()> wake) : wake_(std::move(wake)) {}

  void Put(const std::string& key, std::shared_ptr<Envelope> letter) {
    const absl::MutexLock lock(&mutex_);
    if (!wake_) return;
    std::erase_if(letters_, [&](const auto& unread) { return unread.first == key; });
    letters_.emplace_back(key, std::move(letter));
    if (letters_.size() == 1) wake_();
  }

  void PutIfEmpty(std::shared_ptr<Envelope> letter) {
    const absl::MutexLock lock(&mutex_);
    if (!wake_ || !letters_.empty()) return;
    letters_.emplace_back("", std::move(letter));
    wake_();
  }

  void Wake() {
    const absl::MutexLock lock(&mutex_);
    if (wake_) wake_();
  }

  // Nothing more will come. If `why` is an error, the reader gets it once it has taken what is
  // left.
  void Close(absl::Status why) {
    const absl::MutexLock lock(&mutex_);
    closed_ = std::move(why);
    if (wake_) wake_();
  }

  // Null if there is nothing yet.
  absl::StatusOr<Letter> Take(bool packed) {
    absl::ReleasableMutexLock lock(&mutex_);
    if (letters_.empty())
      return !closed_ || closed_->ok() ? absl::StatusOr<Letter>(nullptr) : *closed_;
    const std::shared_ptr<Envelope> letter = std::move(letters_.front().second);
    letters_.erase(letters_.begin());
    lock.Release();
    return letter->Open(packed);
  }

  // Whether the mailbox has been closed with OK, and every letter has been taken.
  bool IsComplete() const {
    const absl::MutexLock lock(&mutex_);
    return closed_ && closed_->ok() && letters_.empty();
  }

  // The reader has gone. No wake is running or will run once this returns.
  void Abandon() {
    const absl::MutexLock lock(&mutex_);
    wake_ = nullptr;
    letters_.clear();
  }

  bool abandoned() const {
    const absl::MutexLock lock(&mutex_);
    return !wake_;
  }

 private:
  mutable absl::Mutex mutex_;
  std::function<void()> wake_ ABSL_GUARDED_BY(mutex_);
  std::vector<std::pair<std::string, std::shared_ptr<Envelope>>> letters_ ABSL_GUARDED_BY(mutex_);
  std::optional<absl::Status> closed_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace rejig

#endif  // REJIG_SERVER_REPLAN_MAILBOX_H_
