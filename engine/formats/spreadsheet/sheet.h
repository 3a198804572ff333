#ifndef REJIG_ENGINE_FORMATS_SPREADSHEET_SHEET_H_
#define REJIG_ENGINE_FORMATS_SPREADSHEET_SHEET_H_

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/string_view.h"
#include "rejig/v1/fault.pb.h"

namespace rejig::sheets {

// The most memory that the sheets of one import may take.
inline constexpr size_t kMaxSheetBytes = size_t{256} << 20;

inline constexpr size_t kMaxSheets = 1000;
// As many as Excel has.
inline constexpr int kMaxColumns = 16384;

struct Cell {
  // Text files have only text. A time of day is text too, such as "1:30:00".
  enum class Kind : uint8_t { kText, kNumber, kDate, kError };

  // What a spreadsheet program shows in the cell, which is what an id or a name means.
  absl::string_view Shown() const { return formatted.empty() ? text : formatted; }

  // A number is given in full, with no regard to its format.
  absl::string_view text;
  Kind kind = Kind::kText;
  // A number as its format shows it, such as "OP010" or "5 min". Empty if that is the same as
  // `text`.
  absl::string_view formatted;
};

// A cell on its way from a file into a Sheet.
struct OwnedCell {
  std::string text;
  Cell::Kind kind = Cell::Kind::kText;
  std::string formatted;
};

// A grid of cells, filled row by row. It takes five bytes a cell besides the text, so that a
// matrix of 5,000 parts fits. Rows and columns are indexed from 0; empty rows are left out.
class Sheet {
 public:
  // `number` is what a spreadsheet program shows beside the row. `indent` is the most spaces that
  // one of its cells began with.
  void BeginRow(int number, bool hidden = false, size_t indent = 0);
  // Adds to the last row.
  void AddCell(Cell cell);
  // Drops the last row if no cell in it has text.
  void EndRow();
  // BeginRow, AddCell and EndRow in one call, for writers.
  void AddRow(const std::vector<std::string>& texts);

  int rows() const { return static_cast<int>(rows_.size()); }
  int number(int row) const { return rows_[row].number; }
  bool hidden(int row) const { return rows_[row].hidden; }
  int indent(int row) const { return rows_[row].indent; }
  bool IsHiddenColumn(int column) const;
  // Whether empty rows come before it.
  bool FollowsGap(int row) const { return row > 0 && number(row) > number(row - 1) + 1; }
  // Counts empty cells at the end too. Row -1, the heading row of a table that has none, is empty.
  int width(int row) const;
  // The columns that have text.
  std::vector<int> Filled(int row) const;
  // Empty past the row's end.
  Cell at(int row, int column) const;
  size_t bytes() const { return text_.size() + 5 * ends_.size() + sizeof(Row) * rows_.size(); }

  // `parts.xlsx, sheet "Parts", row 4, column C`
  std::string Place() const;
  std::string Place(int row) const;
  std::string Place(int row, int column) const;

  std::string file;
  // Empty for a text file, unless the file has named sections.
  std::string name;
  // What stands between a text file's cells. Empty for a workbook.
  std::string separator;
  // The first and last column of each hidden range.
  std::vector<std::pair<int, int>> hidden_columns;

 private:
  struct Row {
    int number;
    uint32_t first_cell;
    uint16_t indent;
    bool hidden;
  };

  uint32_t Begin(size_t cell) const { return cell == 0 ? 0 : ends_[cell - 1]; }

  std::string text_;
  std::vector<uint32_t> ends_;
  std::vector<Cell::Kind> kinds_;
  std::vector<Row> rows_;
};

// What came of reading one file. With a fault there are no sheets.
struct SheetReading {
  std::vector<Sheet> sheets;
  // The names of every sheet in a workbook, whether it was read or not.
  std::vector<std::string> names;
  std::vector<v1::Fault> warnings;
  std::vector<v1::Fault> faults;
};

SheetReading Unreadable(std::string place, std::string cause);

// "row 3", or "rows 3, 5-9". `rows` are indexes, sorted.
std::string RowNumbers(const Sheet& sheet, const std::vector<int>& rows);

// "A" for 0, "AA" for 26.
std::string ColumnLetters(int column);

}  // namespace rejig::sheets

#endif  // REJIG_ENGINE_FORMATS_SPREADSHEET_SHEET_H_
