#ifndef REJIG_ENGINE_FORMATS_IMPORT_CHOICES_H_
#define REJIG_ENGINE_FORMATS_IMPORT_CHOICES_H_

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/string_view.h"
#include "engine/formats/import/findings.h"
#include "engine/formats/import/import.h"
#include "engine/formats/import/times.h"
#include "engine/formats/spreadsheet/sheet.h"

namespace rejig::sheets {

// One use of a flag such as --column duration=Run.
struct Choice {
  // Before and after the equals sign.
  std::string key;
  std::string value;
  // Whether the files had what the choice names.
  bool met = false;
};

// What the user has said of sheets, columns and rows. A choice that fits nothing is a fault, since
// otherwise a typing slip would leave the import to guess.
class Choices {
 public:
  // Stops the import if an option is malformed.
  Choices(const ImportOptions& options, Findings& findings);

  // What --kind says of the sheet. Empty if nothing.
  std::string KindOf(const Sheet& sheet);
  bool SkipsRow(int number) const;
  void ReportUnmet(Findings& findings) const;

  // A column's name, and its heading.
  std::vector<Choice> columns;
  // Only a value, which is the heading.
  std::vector<Choice> ignored_columns;
  // A heading, and the text that a row must have there.
  std::vector<Choice> where;
  // A sheet's or a file's name, which may be empty, and the kind.
  std::vector<Choice> kinds;
  std::optional<TimeUnit> time_unit;
  std::optional<int> heading_row;

 private:
  // The first and last row of each range.
  std::vector<std::pair<int, int>> skipped_rows_;
};

}  // namespace rejig::sheets

#endif  // REJIG_ENGINE_FORMATS_IMPORT_CHOICES_H_
