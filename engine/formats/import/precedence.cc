#include <vector>

#include "absl/strings/str_cat.h"
#include "engine/formats/import/matrix.h"
#include "engine/formats/import/source.h"
#include "engine/model/faults.h"

namespace rejig::sheets {
namespace {

constexpr Column kPrecedenceColumns[] = {
    {"earlier", "earlier|first|before|predecessor|from|先|前置零件|紧前工序",
     Column::Type::kRequired},
    {"later", "later|then|second|after|successor|to|后|后续零件|紧后工序", Column::Type::kRequired},
};

std::string Precedes(const std::string& earlier, const std::string& later) {
  return absl::StrCat(Quoted(earlier), " comes before ", Quoted(later));
}

void ReadPrecedenceTable(const Source& /*source*/, const Table& table, Draft& draft) {
  std::string sample;
  for (const int row : table.rows()) {
    const Ids earlier = table.at(row, "earlier").Parts();
    for (const std::string& later : table.at(row, "later").Parts()) {
      draft.Join(earlier, *draft.FindPart(later)->mutable_after());
      if (sample.empty() && !earlier.empty())
        sample = ", such as that " + Precedes(earlier[0], later);
    }
    if (draft.findings().stopped()) return;
  }
  table.Note(Count(table.rows().size(), "precedence") + sample);
}

void ReadPrecedenceMatrix(const Matrix& matrix, Draft& draft) {
  Matrix::Sample sample;
  size_t count = 0;
  // By row, the parts that a -1 puts before it, as in TSPLIB and in antisymmetric matrices.
  std::vector<Ids> before_row(matrix.rows());
  for (int column = 0; column < matrix.columns() && !draft.findings().stopped(); ++column) {
    const std::string& column_id = matrix.column_id(column);
    Ids before_column;
    for (int row = 0; row < matrix.rows(); ++row) {
      const Field field = matrix.at(row, column);
      const int mark = ReadMark(field.text()).value_or(2);
      if (mark == 0) continue;
      const std::string& row_id = matrix.row_id(row);
      if (row_id == column_id) {
        field.Warn("ignored the diagonal");
      } else if (mark == 2) {
        field.Fault("expected 1, 0 or -1, found " + Quoted(field.text()));
      } else {
        (mark == 1 ? before_column : before_row[row]).push_back(mark == 1 ? row_id : column_id);
        if (count++ > 0) continue;
        sample = {row, column,
                  mark == 1 ? Precedes(row_id, column_id) : Precedes(column_id, row_id)};
      }
    }
    draft.Join(before_column, *draft.FindPart(column_id)->mutable_after());
  }
  for (int row = 0; row < matrix.rows(); ++row) {
    draft.Join(before_row[row], *draft.FindPart(matrix.row_id(row))->mutable_after());
  }
  matrix.Note(Count(count, "precedence"), sample);
}

void ReadPrecedenceMatrices(const std::vector<Source>& sources, Draft& draft) {
  for (const Source& source : sources) {
    if (const auto matrix = Matrix::OfParts(source, draft)) ReadPrecedenceMatrix(*matrix, draft);
  }
}

}  // namespace

const Kind kPrecedenceKind = {.name = "precedence",
                              .words = "preced|priority|优先|先后|紧前",
                              .columns = kPrecedenceColumns,
                              .read_table = ReadPrecedenceTable,
                              .read_matrices = ReadPrecedenceMatrices};

}  // namespace rejig::sheets
