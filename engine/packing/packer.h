#ifndef REJIG_ENGINE_PACKING_PACKER_H_
#define REJIG_ENGINE_PACKING_PACKER_H_

#include <cstdint>
#include <vector>

#include "engine/base/budget.h"
#include "engine/packing/project.h"

namespace rejig::packing {

struct PackerSettings {
  // Placing one task is one evaluation.
  Budget budget;
  uint64_t seed = 1;
  int threads = 1;
  // Only benchmarks turn these off, to show what each is worth.
  bool crossover = true;
  bool justification = true;
};

struct Packed {
  // By task.
  std::vector<int> starts;
  int length = 0;
  int64_t evaluations = 0;
  // How many children of two parents were made.
  int64_t children = 0;
};

// A genetic algorithm over schedules, with an island for each thread. Its warm start places the
// tasks by ascending number. The project must have a task.
Packed Pack(const Project& project, const PackerSettings& settings);

}  // namespace rejig::packing

#endif  // REJIG_ENGINE_PACKING_PACKER_H_
