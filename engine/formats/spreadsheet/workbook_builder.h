#ifndef REJIG_ENGINE_FORMATS_SPREADSHEET_WORKBOOK_BUILDER_H_
#define REJIG_ENGINE_FORMATS_SPREADSHEET_WORKBOOK_BUILDER_H_

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/formats/spreadsheet/sheet.h"
#include "engine/formats/spreadsheet/workbook.h"

namespace rejig::sheets {

// Far past what any program writes, and low enough that adding to it cannot overflow.
inline constexpr int kMaxRowNumber = 1 << 30;

// Cells of one row, each with its column. Of two in the same column, the later counts.
using RowCells = std::vector<std::pair<int, OwnedCell>>;

// Does for the readers what all workbooks share: it chooses the sheets, fills merged cells and
// keeps to the limit on size.
class WorkbookBuilder {
 public:
  WorkbookBuilder(std::string file, const WorkbookOptions& options)
      : file_(std::move(file)), options_(options), bytes_left_(options.max_bytes) {}

  struct Entry {
    std::string name;
    bool hidden = false;
    // False for a chart or the like.
    bool has_cells = true;
  };
  // The indexes of the sheets that should be read. Warns of the others.
  absl::StatusOr<std::vector<int>> Choose(const std::vector<Entry>& entries);

  // The calls that follow add to this sheet. Rows are numbered from 1, and columns from 0.
  void BeginSheet(const std::string& name);
  void HideColumns(int first, int last);
  // Call it before the first of the rows is added.
  void MergeDown(int first_row, int last_row, int column);
  // From the top down.
  absl::Status AddRow(int number, bool hidden, const RowCells& cells);

  // Counts text that a reader holds or copies, since a few bytes of a file can stand for much.
  absl::Status Spend(size_t bytes);

  SheetReading Finish() && { return std::move(reading_); }

 private:
  std::string file_;
  const WorkbookOptions& options_;
  size_t bytes_left_;
  SheetReading reading_;
  // By a merged range's first row: its last row, and its column.
  std::multimap<int, std::pair<int, int>> merges_;
  // By column: the last row of the merged range that is open there, and its content.
  std::map<int, std::pair<int, OwnedCell>> open_merges_;
};

}  // namespace rejig::sheets

#endif  // REJIG_ENGINE_FORMATS_SPREADSHEET_WORKBOOK_BUILDER_H_
