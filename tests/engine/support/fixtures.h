#ifndef REJIG_TESTS_ENGINE_SUPPORT_FIXTURES_H_
#define REJIG_TESTS_ENGINE_SUPPORT_FIXTURES_H_

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "engine/base/random.h"
#include "engine/model/problem.h"
#include "engine/model/situation.h"
#include "engine/planner/planner.h"

// Shorthand for engine tests. These abort on a mistake in the test itself.

namespace rejig {

// From protobuf's text format.
v1::Product ProductFrom(const std::string& text);
std::shared_ptr<const Problem> Compiled(v1::Product product);

SolveOptions Effort(int64_t evaluations, uint64_t seed = 1);
v1::Plan Solved(const Problem& problem, const Situation& situation = {},
                const SolveOptions& options = Effort(2'000'000));

// "a b c"
std::string SequenceOf(const v1::Plan& plan);
std::vector<Fitting> Fittings(const std::vector<std::string>& part_ids);

// Outages, done and running work and a previous plan for a generated product. If `timed`, also
// return times, breaks, maintenance and skills.
Situation RandomSituation(const Problem& problem, bool timed, Random& random);

}  // namespace rejig

#endif  // REJIG_TESTS_ENGINE_SUPPORT_FIXTURES_H_
