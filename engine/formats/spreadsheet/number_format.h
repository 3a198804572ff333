#ifndef REJIG_ENGINE_FORMATS_SPREADSHEET_NUMBER_FORMAT_H_
#define REJIG_ENGINE_FORMATS_SPREADSHEET_NUMBER_FORMAT_H_

#include <map>
#include <string>
#include <vector>

#include "absl/strings/string_view.h"
#include "engine/formats/spreadsheet/format_section.h"
#include "engine/formats/spreadsheet/sheet.h"

namespace rejig::sheets {

// A workbook's number format, after ECMA-376 part 1, 18.8.31. The id that shows as OP007 is stored
// as 7, and the time that shows as 1:30:00 as 0.0625 days.
class NumberFormat {
 public:
  NumberFormat() = default;
  // From a code such as "000" or "[h]:mm:ss".
  explicit NumberFormat(absl::string_view code);
  // One of the formats that workbooks refer to by number alone.
  static NumberFormat BuiltIn(int id);

  // Whatever the format, a date is in ISO 8601 form and a time has hours, minutes and seconds.
  OwnedCell CellOf(double number, bool days_from_1904) const;
  OwnedCell CellOf(std::string text) const;
  // Of a date, a time or a length of time in ISO 8601 form.
  OwnedCell CellOfIso(absl::string_view text) const;

 private:
  enum class Meaning { kNumber, kTime, kDate, kDateAndTime };

  std::string Show(double number) const;

  Meaning meaning_ = Meaning::kNumber;
  std::vector<FormatSection> sections_;
};

// The number formats of a workbook's cell styles, which cells refer to by position.
class CellStyles {
 public:
  void Define(int format_id, absl::string_view code);
  void Add(int format_id) { format_ids_.push_back(format_id); }
  // General for a style that does not exist.
  const NumberFormat& FormatOf(size_t style);

 private:
  std::vector<int> format_ids_;
  std::map<int, NumberFormat> formats_;
};

}  // namespace rejig::sheets

#endif  // REJIG_ENGINE_FORMATS_SPREADSHEET_NUMBER_FORMAT_H_
