#ifndef REJIG_ENGINE_FORMATS_IMPORT_MATRIX_H_
#define REJIG_ENGINE_FORMATS_IMPORT_MATRIX_H_

#include <optional>
#include <string>

#include "engine/formats/import/draft.h"
#include "engine/formats/import/field.h"
#include "engine/formats/import/frame.h"
#include "engine/formats/import/source.h"

namespace rejig::sheets {

// Whether the matrix's title, or the user, says that the column comes first.
bool IsTransposed(const Source& source, const Draft& draft);

// A matrix whose rows and columns have been matched with ids, wherever it sits in its sheet and
// whether or not it has labels. If it is to be transposed, that has been done.
class Matrix {
 public:
  // Each of these three reports why, if it gives nothing. OfParts reads parts by parts. If the
  // product has no parts yet, the matrix gives them.
  static std::optional<Matrix> OfParts(const Source& source, Draft& draft);
  // Stations by stations, or the like. With no labels, it goes by `ids`, which may be empty.
  static std::optional<Matrix> OfOthers(const Source& source, absl::string_view noun,
                                        const Ids& ids, Draft& draft);
  // Parts by stations, whichever way round the sheet has them.
  static std::optional<Matrix> OfPartsAndStations(const Source& source, Draft& draft);

  int rows() const { return static_cast<int>(row_ids_.size()); }
  int columns() const { return static_cast<int>(column_ids_.size()); }
  const std::string& row_id(int row) const { return row_ids_[row]; }
  const std::string& column_id(int column) const { return column_ids_[column]; }
  Field at(int row, int column) const;

  // What one entry says, in words, so that a reader sees at once if the matrix is the wrong way
  // round. The rule is empty if there are no entries.
  struct Sample {
    int row = 0;
    int column = 0;
    std::string rule;
  };
  // Notes what was read.
  void Note(const std::string& summary, const Sample& sample) const;

 private:
  Matrix(const Frame& frame, Ids row_ids, Ids column_ids, bool transposed, Draft& draft);

  static std::optional<Matrix> Square(const Source& source, Frame frame, const Ids& order,
                                      bool of_parts, Draft& draft);

  int first_row_;
  int first_column_;
  Region body_;
  Ids row_ids_;
  Ids column_ids_;
  bool transposed_;
  Draft* draft_;
};

}  // namespace rejig::sheets

#endif  // REJIG_ENGINE_FORMATS_IMPORT_MATRIX_H_
