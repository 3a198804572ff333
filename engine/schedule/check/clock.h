#ifndef REJIG_ENGINE_SCHEDULE_CHECK_CLOCK_H_
#define REJIG_ENGINE_SCHEDULE_CHECK_CLOCK_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/node_hash_map.h"
#include "absl/strings/string_view.h"
#include "engine/schedule/floor_state.h"
#include "google/protobuf/timestamp.pb.h"

namespace rejig::schedule::check {

inline Millis MillisAt(const google::protobuf::Timestamp& time) {
  return time.seconds() * 1000 + time.nanos() / 1'000'000;
}

inline Millis WholeMillis(double seconds) { return std::llround(seconds * 1000); }

// The checker's own view of who is there when. Slow and obvious, on purpose.
class Clock {
 public:
  // The clock answers for moments within `range`. The floor must outlive it.
  Clock(const FloorState& floor, Span range) : floor_(floor), range_(range) {}

  Span range() const { return range_; }

  // Why a step with that span cannot have the resource. Empty if it can.
  std::string Absence(absl::string_view id, Span span);

  // When a step ends. It stops while any of its resources is off shift, and if it is `running`,
  // also while any has failed or is in maintenance. If the end is past the range, the result is
  // just some time past the range.
  Millis End(const std::vector<absl::string_view>& ids, Millis start, Millis work, bool running);

 private:
  struct Known {
    const ResourceFacts* facts = nullptr;
    // When the resource is off shift. The spans are sorted, and do not touch.
    const std::vector<Span>* off = nullptr;
    std::vector<Span> maintenance;
  };

  const Known& Find(absl::string_view id);

  const FloorState& floor_;
  const Span range_;
  absl::node_hash_map<std::string, Known> known_;
  absl::node_hash_map<std::string, std::vector<Span>> off_by_calendar_;
};

}  // namespace rejig::schedule::check

#endif  // REJIG_ENGINE_SCHEDULE_CHECK_CLOCK_H_
