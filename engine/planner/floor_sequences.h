#ifndef REJIG_ENGINE_PLANNER_FLOOR_SEQUENCES_H_
#define REJIG_ENGINE_PLANNER_FLOOR_SEQUENCES_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/planner/floor_planner.h"

// Runs the sequence search for the units of a shop. Units of one product in the same situation
// share one search.

namespace rejig {

struct FloorSequences {
  // A valid sequence for each of the shop's units.
  std::vector<Sequence> sequences;
  // The sequences of the last timetables, if all of those are still valid.
  std::optional<std::vector<Sequence>> kept;
  // Meaningful only for a lone unit.
  Proof proof;
  int64_t evaluations = 0;
};

// Mends the sequences of the units that need it, and keeps the others. This and SearchSequences
// both update UnitMemory::sequences.
absl::StatusOr<FloorSequences> RepairSequences(const schedule::Shop& shop,
                                               std::vector<UnitMemory>& units);

// Like RepairSequences, but with a search. It leaves part of the budget for the schedule, unless
// SequenceDecides. Every unit must have a timetable from this shop.
FloorSequences SearchSequences(const schedule::Shop& shop, std::vector<UnitMemory>& units,
                               const FloorSearch& search);

}  // namespace rejig

#endif  // REJIG_ENGINE_PLANNER_FLOOR_SEQUENCES_H_
