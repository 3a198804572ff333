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
  // Such a message goes alone, so that a lost connection can be blamed on it.
  bool IsUntried(size_t bytes) const { return bytes > std::max(largest_taken_, kSurelyTaken); }

  void NoteTaken(size_t bytes) {
    if (bytes >= Nearly(suspect_)) suspect_ = 0;
    largest_taken_ = std::max(largest_taken_, bytes);
  }

  void NoteRefused(size_t bytes, absl::Time now) {
    // The next plan will be a little smaller, and should not cost another connection.
    refused_from_ = std::max(std::min(largest_taken_ + 1, bytes), Nearly(bytes));
    // Someone may raise the limit.
    until_ = now + absl::Minutes(10);
  }

  // The connection was lost with a message of that size unconfirmed, or 0 if with none. Once may be
  // chance.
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
  // The size that was under way when a connection was last lost, until the like of it is taken.
  size_t suspect_ = 0;
};

}  // namespace rejig::mqtt

#endif  // REJIG_SERVER_DOORS_MQTT_SIZE_LIMIT_H_
