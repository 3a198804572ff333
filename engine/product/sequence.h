#ifndef REJIG_ENGINE_PRODUCT_SEQUENCE_H_
#define REJIG_ENGINE_PRODUCT_SEQUENCE_H_

#include <cstdint>
#include <vector>

namespace rejig {

// Stands for no part, and for no tool.
inline constexpr int kNone = -1;

// A cost as a scaled integer. A sequence's whole cost includes a large penalty for each step that
// is not workable, so this one number ranks sequences. Lower is better.
using Cost = int64_t;

// Time since the start of a Situation.
using Millis = int64_t;

// A part and its choices, as indexes into a Problem's vocabulary. On a part that takes no tool,
// `tool` may hold the tool that stays in hand; it is never scored as a use.
struct Step {
  int16_t part = kNone;
  int16_t direction = 0;
  int16_t tool = kNone;
  int16_t station = 0;

  bool operator==(const Step&) const = default;
};

inline Step MakeStep(int part, int direction = 0, int tool = kNone, int station = 0) {
  return {static_cast<int16_t>(part), static_cast<int16_t>(direction), static_cast<int16_t>(tool),
          static_cast<int16_t>(station)};
}

// The steps not yet started, first to last.
using Sequence = std::vector<Step>;

// Where a walk along a sequence stands. With the set of parts in place, this is all that the cost
// of the following steps depends on.
struct Cursor {
  // The step just passed. Its `tool` is the tool in hand.
  Step last;
  // How many parts are in place.
  int position = 0;
  // A wait with no known end has been passed, and the clock has stopped.
  bool stalled = false;
  Millis clock = 0;

  bool operator==(const Cursor&) const = default;
};

}  // namespace rejig

#endif  // REJIG_ENGINE_PRODUCT_SEQUENCE_H_
