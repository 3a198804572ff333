#include "engine/formats/spreadsheet/workbook_builder.h"

#include <algorithm>

#include "absl/algorithm/container.h"
#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "engine/formats/spreadsheet/cell_text.h"
#include "engine/formats/spreadsheet/workbook_errors.h"

namespace rejig::sheets {

absl::StatusOr<std::vector<int>> WorkbookBuilder::Choose(const std::vector<Entry>& entries) {
  if (entries.size() > kMaxSheets)
    return absl::InvalidArgumentError(absl::StrCat("past the limit of ", kMaxSheets, " sheets"));
  const auto named = [&](const Entry& entry) {
    return absl::c_any_of(options_.sheets,
                          [&](const std::string& name) { return IsSameName(name, entry.name); });
  };
  const bool any_named = absl::c_any_of(entries, named);
  std::vector<int> chosen;
  for (const Entry& entry : entries) {
    const auto leave_out = [&](absl::string_view reason) {
      reading_.warnings.push_back(MakeFault(absl::StrCat(file_, ", sheet ", Quoted(entry.name)),
                                            absl::StrCat("ignored, as ", reason)));
    };
    if (!entry.has_cells) {
      leave_out("it is a chart or the like, with no cells");
    } else if (any_named && !named(entry)) {
      leave_out("--sheet names others");
    } else if (!any_named && entry.hidden) {
      leave_out("it is hidden; --sheet would read it");
    } else {
      chosen.push_back(reading_.names.size());
    }
    reading_.names.push_back(entry.name);
  }
  return chosen;
}

void WorkbookBuilder::BeginSheet(const std::string& name) {
  Sheet& sheet = reading_.sheets.emplace_back();
  sheet.file = file_;
  sheet.name = name;
  merges_.clear();
  open_merges_.clear();
}

void WorkbookBuilder::HideColumns(int first, int last) {
  auto& runs = reading_.sheets.back().hidden_columns;
  if (runs.size() < kMaxColumns) runs.emplace_back(first, last);
}

void WorkbookBuilder::MergeDown(int first_row, int last_row, int column) {
  if (last_row > first_row && column >= 0 && column < kMaxColumns)
    merges_.emplace(first_row, std::pair(last_row, column));
}

absl::Status WorkbookBuilder::AddRow(int number, bool hidden, const RowCells& cells) {
  if (cells.empty()) return absl::OkStatus();
  std::vector<const OwnedCell*> row;
  const auto slot = [&](int column) -> const OwnedCell*& {
    row.resize(std::max<size_t>(row.size(), column + 1));
    return row[column];
  };
  size_t indent = 0;
  for (const auto& [column, cell] : cells) {
    if (column >= kMaxColumns) return DamagedWorkbook("a cell lies past the last column");
    slot(column) = &cell;
    if (!Trim(cell.text).empty()) indent = std::max(indent, Indent(cell.text));
  }
  std::erase_if(open_merges_, [number](const auto& merge) { return merge.second.first < number; });
  for (const auto& [column, merge] : open_merges_) slot(column) = &merge.second;
  for (auto [merge, end] = merges_.equal_range(number); merge != end; ++merge) {
    const auto [last_row, column] = merge->second;
    if (slot(column) != nullptr) open_merges_.try_emplace(column, last_row, *slot(column));
  }
  Sheet& sheet = reading_.sheets.back();
  const size_t before = sheet.bytes();
  sheet.BeginRow(number, hidden, indent);
  for (const OwnedCell* cell : row)
    sheet.AddCell(cell ? Cell{Trim(cell->text), cell->kind, Trim(cell->formatted)} : Cell());
  const size_t taken = sheet.bytes() - before;
  sheet.EndRow();
  return Spend(taken);
}

absl::Status WorkbookBuilder::Spend(size_t bytes) {
  if (bytes > bytes_left_) {
    return absl::InvalidArgumentError(
        absl::StrCat("the cells hold more than the limit of ", kMaxSheetBytes >> 20, " MiB"));
  }
  bytes_left_ -= bytes;
  return absl::OkStatus();
}

}  // namespace rejig::sheets
