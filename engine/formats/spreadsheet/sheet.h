#ifndef REJIG_ENGINE_FORMATS_SPREADSHEET_SHEET_H_
#define REJIG_ENGINE_FORMATS_SPREADSHEET_SHEET_H_

#include <cstdint>
#include <string>
#include <vector>

#include "absl/strings/string_view.h"
#include "rejig/v1/fault.pb.h"

namespace rejig::sheets {

// The most memory that the sheets of one import may take.
inline constexpr size_t kMaxSheetBytes = size_t{256} << 20;

struct Cell {
  // Text files have only text. A time of day is text too, such as "1:30:00".
  enum class Kind : uint8_t { kText, kNumber, kDate, kError };

  absl::string_view text;
  Kind kind = Kind::kText;
};

// A grid of cells, filled row by row. It takes five bytes a cell besides the text, so that a
// matrix of 5,000 parts fits. Rows and columns are indexed from 0; empty rows are left out.
class Sheet {
 public:
  // `number` is what a spreadsheet program shows beside the row.
  void BeginRow(int number);
  // Adds to the last row.
  void AddCell(Cell cell);
  // Drops the last row if no cell in it has text.
  void EndRow();
  // All three at once, for writers.
  void AddRow(const std::vector<std::string>& texts);

  int rows() const { return static_cast<int>(rows_.size()); }
  int number(int row) const { return rows_[row].number; }
  // Counts empty cells at the end too.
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
  // Empty for a text file, but for its sections.
  std::string name;
  // What stands between a text file's cells. Empty for a workbook.
  std::string separator;

 private:
  struct Row {
    int number;
    uint32_t first_cell;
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
  std::vector<v1::Fault> warnings;
  std::vector<v1::Fault> faults;
};

SheetReading Unreadable(std::string place, std::string cause);

// "A" for 0, "AA" for 26.
std::string ColumnLetters(int column);

}  // namespace rejig::sheets

#endif  // REJIG_ENGINE_FORMATS_SPREADSHEET_SHEET_H_
