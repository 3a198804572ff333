#ifndef REJIG_CLIENTS_CLI_REMOTE_PRODUCT_FILES_H_
#define REJIG_CLIENTS_CLI_REMOTE_PRODUCT_FILES_H_

#include <functional>
#include <string>

#include "absl/status/status.h"
#include "clients/client/client.h"
#include "rejig/v1/product.pb.h"

// Moves a product's shapes and pictures between a daemon and the folder beside a model. A file that
// is in neither place brings only a warning, since the product works without it.

namespace rejig::cli {

// The files go first, so that no screen asks for them in vain. `put` then puts the product.
absl::Status PutWithFiles(const Client& client, const v1::Product& product,
                          const std::string& model_path, const std::function<absl::Status()>& put);

absl::Status FetchFiles(const Client& client, const v1::Product& product, int64_t revision,
                        const std::string& model_path);

}  // namespace rejig::cli

#endif  // REJIG_CLIENTS_CLI_REMOTE_PRODUCT_FILES_H_
