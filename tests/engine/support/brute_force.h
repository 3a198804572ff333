#ifndef REJIG_TESTS_ENGINE_SUPPORT_BRUTE_FORCE_H_
#define REJIG_TESTS_ENGINE_SUPPORT_BRUTE_FORCE_H_

#include <optional>

#include "engine/model/situation.h"
#include "rejig/v1/plan.pb.h"
#include "rejig/v1/product.pb.h"

namespace rejig {

// The score of a best plan, found by putting every order and every choice before the checker.
// Nothing if no plan keeps the rules. Practical up to about seven parts.
std::optional<v1::Score> BestScoreByBruteForce(const v1::Product& product,
                                               const Situation& situation);

}  // namespace rejig

#endif  // REJIG_TESTS_ENGINE_SUPPORT_BRUTE_FORCE_H_
