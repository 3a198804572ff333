#ifndef REJIG_ENGINE_FORMATS_SPREADSHEET_CSV_H_
#define REJIG_ENGINE_FORMATS_SPREADSHEET_CSV_H_

#include <functional>
#include <string>
#include <vector>

#include "absl/strings/string_view.h"
#include "engine/formats/spreadsheet/sheet.h"

// Sheets as delimited text. One file can hold several: after an empty row, a row that holds only
// `[name]` begins the next.

namespace rejig::sheets {

struct CsvOptions {
  // Empty: as DecodeUnlabelled finds.
  std::string encoding;
  // Helps to find the separator: the one that reveals known headings is right, however many commas
  // the cells hold.
  std::function<bool(absl::string_view)> is_heading;
};

SheetReading ReadCsv(const std::string& file, absl::string_view bytes, const CsvOptions& options);

// UTF-8 with a byte-order mark, which Excel needs. Text that a spreadsheet program would take for
// a formula gets an apostrophe in front, and ReadCsv takes it off again.
std::string WriteCsv(const std::vector<Sheet>& sheets, char separator);

}  // namespace rejig::sheets

#endif  // REJIG_ENGINE_FORMATS_SPREADSHEET_CSV_H_
