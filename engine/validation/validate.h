#ifndef REJIG_ENGINE_VALIDATION_VALIDATE_H_
#define REJIG_ENGINE_VALIDATION_VALIDATE_H_

#include <vector>

#include "rejig/v1/fault.pb.h"
#include "rejig/v1/product.pb.h"

namespace rejig {

// Everything that is wrong with the product: bad fields, unknown or repeated ids, precedence
// cycles, parts that wall each other in. Past a size limit, only that is reported.
std::vector<v1::Fault> FindFaults(const v1::Product& product);

}  // namespace rejig

#endif  // REJIG_ENGINE_VALIDATION_VALIDATE_H_
