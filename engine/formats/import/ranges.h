#ifndef REJIG_ENGINE_FORMATS_IMPORT_RANGES_H_
#define REJIG_ENGINE_FORMATS_IMPORT_RANGES_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace rejig::sheets {

// An id as what comes before its last digits, and those digits: "Fix." and "04".
struct NumberedId {
  explicit NumberedId(absl::string_view id);

  absl::string_view prefix;
  absl::string_view digits;
};

// "Fix.1" to "Fix.4" from the ends "Fix.1" and "4", or "Fix.1" and "Fix.4". Leading zeros are kept.
absl::StatusOr<std::vector<std::string>> ExpandRange(absl::string_view first,
                                                     absl::string_view last);

}  // namespace rejig::sheets

#endif  // REJIG_ENGINE_FORMATS_IMPORT_RANGES_H_
