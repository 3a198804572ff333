#include "clients/cli/framework/table.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"

namespace rejig::cli {

Table::Table(std::vector<std::string> headings) {
  for (std::string& heading : headings) {
    right_aligned_.push_back(heading.ends_with('>'));
    if (right_aligned_.back()) heading.pop_back();
  }
  AddRow(std::move(headings), Style::kBold);
}

void Table::AddRow(std::vector<std::string> cells, Style style) {
  cells.resize(right_aligned_.size());
  for (std::string& cell : cells) cell = Harmless(cell);
  rows_.push_back({std::move(cells), style});
}

std::vector<int> Table::ColumnWidths() const {
  std::vector<int> widths(right_aligned_.size());
  for (size_t column = 0; column < widths.size(); ++column) {
    int& width = widths[column];
    for (size_t row = 1; row < rows_.size(); ++row) {
      width = std::max(width, DisplayWidth(rows_[row].cells[column]));
    }
    if (width > 0) width = std::max(width, DisplayWidth(rows_.front().cells[column]));
  }
  return widths;
}

std::string Table::Render() const {
  const std::vector<int> widths = ColumnWidths();
  std::string text;
  for (const Row& row : rows_) {
    std::string line;
    for (size_t column = 0; column < widths.size(); ++column) {
      if (widths[column] == 0) continue;
      const std::string& cell = row.cells[column];
      const std::string padding(widths[column] - DisplayWidth(cell), ' ');
      absl::StrAppend(&line, right_aligned_[column] ? padding + cell : cell + padding, "  ");
    }
    absl::StripTrailingAsciiWhitespace(&line);
    if (!line.empty() || &row != &rows_.front()) {
      absl::StrAppend(&text, Styled(line, row.style), "\n");
    }
  }
  return text;
}

}  // namespace rejig::cli
