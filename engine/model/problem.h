#ifndef REJIG_ENGINE_MODEL_PROBLEM_H_
#define REJIG_ENGINE_MODEL_PROBLEM_H_

#include <memory>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "rejig/v1/product.pb.h"

namespace rejig {

// A valid product, compiled for the search. Immutable, so threads and orders can share it.
class Problem {
 public:
  // INVALID_ARGUMENT lists the product's faults.
  static absl::StatusOr<std::shared_ptr<const Problem>> Compile(v1::Product product);

  const v1::Product& product() const;
  int size() const;
  // The part's index in product().parts(), or kNone.
  int FindPart(absl::string_view id) const;
};

}  // namespace rejig

#endif  // REJIG_ENGINE_MODEL_PROBLEM_H_
