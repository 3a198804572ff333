#ifndef REJIG_ENGINE_FORMATS_IMPORT_HEADINGS_H_
#define REJIG_ENGINE_FORMATS_IMPORT_HEADINGS_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/strings/string_view.h"
#include "absl/types/span.h"
#include "engine/formats/spreadsheet/sheet.h"

namespace rejig::sheets {

// A column that a kind of table may have.
struct Column {
  enum class Type {
    kOptional,
    kRequired,
    // May be given several times, with or without a number.
    kList,
    // The heading may end in a unit.
    kDuration,
  };

  absl::string_view name;
  // As Key()s separated by '|'. Where a sheet has two of them, the earlier is taken.
  absl::string_view headings;
  Type type = Type::kOptional;
  // Taken last, and too common to show what kind of table a sheet is.
  absl::string_view vague_headings;
};

using Columns = absl::Span<const Column>;

struct HeadingMatch {
  const Column* column;
  // Lower is better.
  int rank;
  bool vague;
};

// The columns that the heading may stand for, in the order given.
std::vector<HeadingMatch> MatchHeading(absl::string_view heading, Columns columns);

// The Key() of whatever follows the name in a duration's heading: "min" for "Time (min)".
std::string UnitInHeading(absl::string_view heading, const Column& column);

struct HeadingRow {
  int row;
  // The columns that it names beyond doubt.
  int score;
};

// The row near the top that names the most columns, and all that are required.
std::optional<HeadingRow> FindHeadingRow(const Sheet& sheet, Columns columns);

}  // namespace rejig::sheets

#endif  // REJIG_ENGINE_FORMATS_IMPORT_HEADINGS_H_
