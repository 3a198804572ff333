#ifndef REJIG_SERVER_DOORS_MQTT_SIZE_LIMIT_H_
#define REJIG_SERVER_DOORS_MQTT_SIZE_LIMIT_H_

#include <algorithm>
#include <cstddef>

#include "absl/time/time.h"

namespace rejig::mqtt {

// Learns how large a message a broker takes, from what becomes of those that are sent. Under MQTT
// 3.1.1 a broker has no way to say so but to hang up. Times are by a steady clock.
class SizeLimit {
 public:
  bool Allows(size_t bytes, absl::Time now) const { return bytes < refused_from_ || now >= until_; }
  // Whether no message this large has been taken yet. Such a message is sent alone, so that a lost
  // connection can be blamed on it.
  bool IsUntried(size_t bytes) const { return bytes > std::max(largest_taken_, kSurelyTaken); }

  void NoteTaken(size_t bytes) {
    if (bytes >= Nearly(suspect_)) suspect_ = 0;
    largest_taken_ = std::max(largest_taken_, bytes);
  }

  void NoteRefused(size_t bytes, absl::Time now) {
    // Refuse slightly smaller sizes too, or the next plan would cost another connection.
    refused_from_ = std::max(std::min(largest_taken_ + 1, bytes), Nearly(bytes));
    // Someone may raise the limit.
    until_ = now + absl::Minutes(10);
  }

  // `bytes` is the size of the largest unconfirmed message when the connection was lost, or 0 if
  // there was none. One loss may be chance, so it takes two to count as a refusal.
  void NoteLost(size_t bytes, absl::Time now) {
    if (IsUntried(bytes)) {
      if (suspect_ > 0 && bytes >= Nearly(suspect_)) NoteRefused(bytes, now);
      suspect_ = bytes;
    }
    // The broker may come back with other settings.
    largest_taken_ = 0;
  }

 private:
  static constexpr size_t kSurelyTaken = 1024;

  static size_t Nearly(size_t bytes) { return bytes - bytes / 10; }

  size_t largest_taken_ = 0;
  size_t refused_from_ = 0;
  absl::Time until_ = absl::InfinitePast();
  // The size that was being sent when a connection was last lost. Cleared once a message of about
  // that size is taken.
  size_t suspect_ = 0;
};

}  // namespace rejig::mqtt

#endif  // REJIG_SERVER_DOORS_MQTT_SIZE_LIMIT_H_
