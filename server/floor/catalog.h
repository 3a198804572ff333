#ifndef REJIG_SERVER_FLOOR_CATALOG_H_
#define REJIG_SERVER_FLOOR_CATALOG_H_

#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "rejig/v1/product_calls.pb.h"
#include "rejig/v1/resource_calls.pb.h"
#include "server/floor/change.h"
#include "server/floor/floor.h"

// Commands on what the plant has: products and declared resources. The calls' comments say more.

namespace rejig {

absl::StatusOr<Change> PutProduct(const Floor& floor, std::shared_ptr<const Problem> problem,
                                  const std::string& etag);
// `users` are ids of the product's orders. The caller finds them, as only the store knows them all.
absl::StatusOr<Change> DeleteProduct(const Floor& floor, const v1::DeleteProductRequest& request,
                                     const std::vector<std::string>& users);
absl::StatusOr<Change> PutResource(const Floor& floor, const v1::PutResourceRequest& request,
                                   absl::Time now);
absl::StatusOr<Change> DeleteResource(const Floor& floor, const v1::DeleteResourceRequest& request);

}  // namespace rejig

#endif  // REJIG_SERVER_FLOOR_CATALOG_H_
