#ifndef REJIG_ENGINE_FORMATS_IMPORT_UNIT_SOURCES_H_
#define REJIG_ENGINE_FORMATS_IMPORT_UNIT_SOURCES_H_

#include <optional>
#include <string>
#include <vector>

#include "engine/formats/import/times.h"
#include "engine/formats/spreadsheet/sheet.h"

// Where a table may give its unit of time, besides the cell and the heading.

namespace rejig::sheets {

// Whether the column is headed "Unit" or the like, and most of its cells are units of time.
bool IsUnitColumn(const Sheet& sheet, int heading_row, int index);

// Which of the unit columns belongs to the time column `index`: the one that shares a word with it,
// or the one just to its right, or the only one that names no column.
std::optional<int> UnitColumnOf(const Sheet& sheet, int heading_row, int index,
                                const std::vector<int>& unit_columns);

struct UnitInTitle {
  TimeUnit unit;
  std::string title;
};

// From "All times in minutes" or the like, in the name of the sheet or the file, or in a row that
// is not among `entries`. Unset if they disagree.
std::optional<UnitInTitle> FindUnitInTitles(const Sheet& sheet, int heading_row,
                                            const std::vector<int>& entries);

}  // namespace rejig::sheets

#endif  // REJIG_ENGINE_FORMATS_IMPORT_UNIT_SOURCES_H_
