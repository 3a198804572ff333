#ifndef REJIG_ENGINE_SCHEDULE_SEEDS_H_
#define REJIG_ENGINE_SCHEDULE_SEEDS_H_

#include <vector>

#include "engine/schedule/genetic.h"

namespace rejig::schedule {

// Up to `most` seeds from dispatching rules, most promising first. The rules take the orders by
// rank or shortest first, each along its sequence or by the longest remaining path, with and
// without looking ahead for a step that can start sooner. `sequences` has a valid one for each
// unit.
std::vector<Candidate> RuleSeeds(const Shop& shop, const std::vector<Sequence>& sequences,
                                 size_t most);

}  // namespace rejig::schedule

#endif  // REJIG_ENGINE_SCHEDULE_SEEDS_H_
