#include "engine/formats/spreadsheet/sheet.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"

namespace rejig::sheets {

void Sheet::BeginRow(int number, bool hidden, size_t indent) {
  rows_.push_back({number, static_cast<uint32_t>(ends_.size()),
                   static_cast<uint16_t>(std::min<size_t>(indent, UINT16_MAX)), hidden});
}

void Sheet::AddCell(Cell cell) {
  text_.append(cell.text.data(), cell.text.size());
  // No number holds a zero byte, so one can separate the number from its formatted text.
  if (cell.kind == Cell::Kind::kNumber && cell.Shown() != cell.text)
    text_.append(1, '\0').append(cell.formatted.data(), cell.formatted.size());
  ends_.push_back(text_.size());
  kinds_.push_back(cell.kind);
}

void Sheet::EndRow() {
  const size_t first = rows_.back().first_cell;
  if (Begin(first) < text_.size()) return;
  ends_.resize(first);
  kinds_.resize(first);
  rows_.pop_back();
}

void Sheet::AddRow(const std::vector<std::string>& texts) {
  BeginRow(rows() + 1);
  for (const std::string& text : texts) AddCell({text});
  EndRow();
}

int Sheet::width(int row) const {
  if (row < 0) return 0;
  return (row + 1 < rows() ? rows_[row + 1].first_cell : ends_.size()) - rows_[row].first_cell;
}

std::vector<int> Sheet::Filled(int row) const {
  std::vector<int> columns;
  for (int column = 0; column < width(row); ++column) {
    if (!at(row, column).text.empty()) columns.push_back(column);
  }
  return columns;
}

Cell Sheet::at(int row, int column) const {
  if (column >= width(row)) return {};
  const size_t cell = rows_[row].first_cell + column;
  const absl::string_view text(text_.data() + Begin(cell), ends_[cell] - Begin(cell));
  const size_t end = kinds_[cell] == Cell::Kind::kNumber ? text.find('\0') : text.npos;
  if (end == text.npos) return {text, kinds_[cell]};
  return {text.substr(0, end), kinds_[cell], text.substr(end + 1)};
}

bool Sheet::IsHiddenColumn(int column) const {
  return std::any_of(hidden_columns.begin(), hidden_columns.end(), [column](const auto& run) {
    return column >= run.first && column <= run.second;
  });
}

std::string Sheet::Place() const {
  if (name.empty()) return file;
  return absl::StrCat(file, separator.empty() ? ", sheet " : ", section ", Quoted(name));
}

std::string Sheet::Place(int row) const { return absl::StrCat(Place(), ", row ", number(row)); }

std::string Sheet::Place(int row, int column) const {
  return absl::StrCat(Place(row), ", column ", ColumnLetters(column));
}

SheetReading Unreadable(std::string place, std::string cause) {
  return {.faults = {MakeFault(std::move(place), std::move(cause))}};
}

std::string RowNumbers(const Sheet& sheet, const std::vector<int>& rows) {
  constexpr size_t kLongest = 2000;
  std::string text = rows.size() == 1 ? "row " : "rows ";
  for (size_t first = 0, last = 0; first < rows.size(); first = ++last) {
    if (text.size() > kLongest) return absl::StrCat(text, " and ", rows.size() - first, " more");
    while (last + 1 < rows.size() && sheet.number(rows[last + 1]) <= sheet.number(rows[last]) + 1)
      ++last;
    absl::StrAppend(&text, first > 0 ? ", " : "", sheet.number(rows[first]));
    if (rows[last] != rows[first]) absl::StrAppend(&text, "-", sheet.number(rows[last]));
  }
  return text;
}

std::string ColumnLetters(int column) {
  std::string letters;
  for (; column >= 0; column = column / 26 - 1) letters.insert(0, 1, 'A' + column % 26);
  return letters;
}

}  // namespace rejig::sheets
