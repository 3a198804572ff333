#ifndef REJIG_ENGINE_FORMATS_IMPORT_FRAME_H_
#define REJIG_ENGINE_FORMATS_IMPORT_FRAME_H_

#include <optional>

#include "absl/strings/string_view.h"
#include "engine/formats/import/draft.h"
#include "engine/formats/spreadsheet/sheet.h"

// Where in its sheet a matrix sits, and what could be its labels.

namespace rejig::sheets {

// 1 for a tick, an x or a yes; 0 for a no or an empty cell; otherwise the cell's number, if it is
// -1, 0, 1 or 2.
std::optional<int> ReadMark(absl::string_view text);

// "Inf" and the like, which scripts write for what is forbidden.
bool IsEndless(absl::string_view text);

// A number or a mark, as opposed to a label in words.
bool IsMatrixEntry(absl::string_view text);

// The cells of a matrix and its labels, without titles above or a legend below.
struct Frame {
  // Reports what it leaves out. Gives nothing, with a fault, if rows differ in length.
  static std::optional<Frame> Find(const Sheet& sheet, bool may_be_triangular, Draft& draft);

  // These count only the entries, and not the labels.
  int rows() const { return bottom - top - top_labels; }
  int columns() const { return right - left - side_labels; }

  absl::string_view corner() const { return sheet->at(top, left).text; }
  // What the labels are, or would be if the frame had them.
  Ids TopLabels() const;
  Ids SideLabels() const;
  // Whether the labels are words, and not entries with a stray word among them.
  bool HasWordsOnTop() const;
  bool HasWordsAtSide() const;

  const Sheet* sheet;
  // Half-open ranges.
  int top;
  int bottom;
  int left;
  int right;
  bool top_labels = false;
  bool side_labels = false;
};

}  // namespace rejig::sheets

#endif  // REJIG_ENGINE_FORMATS_IMPORT_FRAME_H_
