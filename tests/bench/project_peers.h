#ifndef REJIG_TESTS_BENCH_PROJECT_PEERS_H_
#define REJIG_TESTS_BENCH_PROJECT_PEERS_H_

#include <optional>
#include <string>

#include "rejig/v1/product.pb.h"

// Other solvers of project scheduling problems. Each returns its finish in minutes. The product is
// the problem as ReadProject gives it.

namespace rejig::bench {

// weisintai/cs202-rcpsp reads the published file at `path`.
double RunCs202(const std::string& program, const v1::Product& product, const std::string& path,
                double seconds);

// Chuffed's fzn-chuffed, with free search. Nullopt if it finds no schedule in the time.
std::optional<double> RunChuffed(const std::string& program, const v1::Product& product,
                                 double seconds);

}  // namespace rejig::bench

#endif  // REJIG_TESTS_BENCH_PROJECT_PEERS_H_
