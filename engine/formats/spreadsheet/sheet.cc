#include "engine/formats/spreadsheet/sheet.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/model/faults.h"

namespace rejig::sheets {

void Sheet::BeginRow(int number) { rows_.push_back({number, static_cast<uint32_t>(ends_.size())}); }

void Sheet::AddCell(Cell cell) {
  text_.append(cell.text.data(), cell.text.size());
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
  return {{text_.data() + Begin(cell), ends_[cell] - Begin(cell)}, kinds_[cell]};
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

std::string ColumnLetters(int column) {
  std::string letters;
  for (; column >= 0; column = column / 26 - 1) letters.insert(0, 1, 'A' + column % 26);
  return letters;
}

}  // namespace rejig::sheets
