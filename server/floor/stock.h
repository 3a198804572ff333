#ifndef REJIG_SERVER_FLOOR_STOCK_H_
#define REJIG_SERVER_FLOOR_STOCK_H_

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "absl/time/time.h"
#include "engine/base/reasons.h"
#include "rejig/v1/product.pb.h"
#include "rejig/v1/resource_status.pb.h"
#include "server/floor/change.h"
#include "server/floor/floor.h"

// How materials come and go.

namespace rejig {

// Whether the report counts a material, or announces or receives a delivery.
bool IsAboutStock(const v1::ResourceStatus& report);
// INVALID_ARGUMENT names the field, after `place`.
absl::Status CheckStockReport(const std::string& place, const v1::ResourceStatus& report,
                              absl::Time now);
// Adds a checked report to the change, unless it changes nothing.
absl::Status ReportStock(const Floor& floor, const v1::ResourceStatus& report, Change& change);
// Drops the deliveries whose time has passed.
void ExpireDeliveries(const Floor& floor, const ResourceRecord& record, absl::Time now,
                      Change& change);

// Why the part's materials would not let it start now. Empty if they would.
Reasons FindShortages(const Floor& floor, const v1::Part& part, absl::Time now);
// Takes what the part consumes, or what there is of it, and notes that in the step.
void TakeStock(const Floor& floor, const v1::Part& part, StepRecord& step, Change& change);
void ReturnStock(const Floor& floor, const StepRecord& step, Change& change);

}  // namespace rejig

#endif  // REJIG_SERVER_FLOOR_STOCK_H_
