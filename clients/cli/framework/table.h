#ifndef REJIG_CLIENTS_CLI_FRAMEWORK_TABLE_H_
#define REJIG_CLIENTS_CLI_FRAMEWORK_TABLE_H_

#include <string>
#include <vector>

#include "clients/cli/framework/terminal.h"

namespace rejig::cli {

// Aligned columns for people. Cells may hold any text. A column with no text in any row is left
// out.
class Table {
 public:
  // A heading that ends in '>' aligns its column to the right. If all are empty, no line of
  // headings is shown.
  explicit Table(std::vector<std::string> headings);

  // Cells missing from the end are empty.
  void AddRow(std::vector<std::string> cells, Style style = Style::kPlain);

  bool empty() const { return rows_.size() == 1; }
  // Ready to Print.
  std::string Render() const;

 private:
  struct Row {
    std::vector<std::string> cells;
    Style style;
  };

  std::vector<int> ColumnWidths() const;

  std::vector<bool> right_aligned_;
  // The headings come first.
  std::vector<Row> rows_;
};

}  // namespace rejig::cli

#endif  // REJIG_CLIENTS_CLI_FRAMEWORK_TABLE_H_
