#ifndef REJIG_ENGINE_FORMATS_IMPORT_UNUSED_COLUMNS_H_
#define REJIG_ENGINE_FORMATS_IMPORT_UNUSED_COLUMNS_H_

#include "absl/strings/string_view.h"
#include "engine/formats/import/source.h"

// Reports what an import would lose. Precedence and times are too important to lose with only a
// warning, so the user is asked about whatever looks like them.

namespace rejig::sheets {

// Names each column of a settled table that is not read.
void ReportUnusedColumns(const Source& source, const Table& table, Draft& draft);

bool SoundsLikePrecedence(absl::string_view heading);
// False for dates, rates, sums and slack.
bool SoundsLikeDuration(absl::string_view heading);

}  // namespace rejig::sheets

#endif  // REJIG_ENGINE_FORMATS_IMPORT_UNUSED_COLUMNS_H_
