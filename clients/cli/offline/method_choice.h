#ifndef REJIG_CLIENTS_CLI_OFFLINE_METHOD_CHOICE_H_
#define REJIG_CLIENTS_CLI_OFFLINE_METHOD_CHOICE_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "clients/cli/framework/values.h"
#include "rejig/v1/product.pb.h"

namespace rejig::cli {

// The named method with those parameters, on top of the product's own if it names the same method.
// A UsageError for a parameter that the method refuses.
absl::StatusOr<v1::Method> ChooseMethod(const v1::Product& product, const std::string& name,
                                        const std::vector<Named<double>>& parameters);

}  // namespace rejig::cli

#endif  // REJIG_CLIENTS_CLI_OFFLINE_METHOD_CHOICE_H_
