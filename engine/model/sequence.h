#ifndef REJIG_ENGINE_MODEL_SEQUENCE_H_
#define REJIG_ENGINE_MODEL_SEQUENCE_H_

#include <cstdint>
#include <vector>

namespace rejig {

// Stands for no part, and for no tool.
inline constexpr int kNone = -1;

// A part and its choices, as indexes into a Problem's lists.
struct Step {
  int16_t part = kNone;
  int16_t direction = 0;
  int16_t tool = kNone;
  int16_t station = 0;

  bool operator==(const Step&) const = default;
};

using Sequence = std::vector<Step>;

}  // namespace rejig

#endif  // REJIG_ENGINE_MODEL_SEQUENCE_H_
