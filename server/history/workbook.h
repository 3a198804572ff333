#ifndef REJIG_SERVER_HISTORY_WORKBOOK_H_
#define REJIG_SERVER_HISTORY_WORKBOOK_H_

#include <string>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "rejig/v1/history_calls.pb.h"

namespace rejig::history {

// The bytes of an .xlsx file, with a sheet for each list and times as in that zone.
absl::StatusOr<std::string> WorkbookOf(const v1::LookBackResponse& figures, absl::TimeZone zone);

}  // namespace rejig::history

#endif  // REJIG_SERVER_HISTORY_WORKBOOK_H_
