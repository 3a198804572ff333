#ifndef REJIG_ENGINE_FORMATS_SPREADSHEET_WORKBOOK_ERRORS_H_
#define REJIG_ENGINE_FORMATS_SPREADSHEET_WORKBOOK_ERRORS_H_

#include "absl/status/status.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/string_view.h"
#include "engine/formats/text.h"

// What the readers of all kinds of workbook say alike.

namespace rejig::sheets {

// The text that is given to a cell whose formula has no saved result.
inline constexpr char kUnsavedFormula[] = "a formula with no saved result";

inline absl::Status DamagedWorkbook(absl::string_view detail) {
  return absl::InvalidArgumentError(absl::StrCat("the workbook is damaged: ", ValidUtf8(detail)));
}

inline absl::Status WorkbookHasPassword() {
  return absl::InvalidArgumentError("the workbook has a password; save a copy that has none");
}

}  // namespace rejig::sheets

#endif  // REJIG_ENGINE_FORMATS_SPREADSHEET_WORKBOOK_ERRORS_H_
