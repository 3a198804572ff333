#ifndef REJIG_ENGINE_FORMATS_IMPORT_DIRECTIONS_H_
#define REJIG_ENGINE_FORMATS_IMPORT_DIRECTIONS_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/strings/string_view.h"

// The many spellings of the six axis directions.

namespace rejig::sheets {

// The directions of a product that lists none.
std::vector<std::string> AxisDirections();

// "+x" for "X", "x+" or "＋Ｘ". Empty for any other label.
std::string AsAxisDirection(absl::string_view label);

struct AxisMention {
  enum class Sign {
    kNone,
    kPlus,
    kMinus,
    // As in "interference-x", where it may only join the words.
    kHyphen,
  };

  char axis;
  Sign sign;
};

// The one axis that a title such as "Interference +X" or "干涉矩阵_负z" names.
std::optional<AxisMention> FindAxis(absl::string_view title);

}  // namespace rejig::sheets

#endif  // REJIG_ENGINE_FORMATS_IMPORT_DIRECTIONS_H_
