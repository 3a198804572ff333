#ifndef REJIG_ENGINE_FORMATS_SPREADSHEET_XLSX_ESCAPES_H_
#define REJIG_ENGINE_FORMATS_SPREADSHEET_XLSX_ESCAPES_H_

#include <string>

#include "absl/strings/string_view.h"

// Workbooks write a character that XML cannot hold as _x000D_.

namespace rejig::sheets {

// Always gives UTF-8.
std::string UnescapeXlsx(absl::string_view text);

// Protects text that only looks like an escape, which libxlsxwriter does not.
std::string EscapeForXlsx(absl::string_view text);

}  // namespace rejig::sheets

#endif  // REJIG_ENGINE_FORMATS_SPREADSHEET_XLSX_ESCAPES_H_
