#include "engine/formats/import/ranges.h"

#include <cstdint>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "engine/formats/spreadsheet/cell_text.h"
#include "engine/product/limits.h"

namespace rejig::sheets {

NumberedId::NumberedId(absl::string_view id)
    : prefix(id.substr(0, id.find_last_not_of("0123456789") + 1)),
      digits(id.substr(prefix.size())) {}

absl::StatusOr<std::vector<std::string>> ExpandRange(absl::string_view first,
                                                     absl::string_view last) {
  constexpr size_t kLongestEnd = 200;
  const NumberedId from(Trim(first));
  const NumberedId to(Trim(last));
  int64_t low = 0;
  int64_t high = 0;
  if (!absl::SimpleAtoi(from.digits, &low) || !absl::SimpleAtoi(to.digits, &high) ||
      (!to.prefix.empty() && to.prefix != from.prefix) || first.size() > kLongestEnd) {
    return absl::InvalidArgumentError(
        "is not a range such as Fix.1~4; put it in double quotes if it is one id");
  }
  if (high < low) return absl::InvalidArgumentError("runs backwards");
  if (high - low >= kMaxParts) {
    return absl::InvalidArgumentError(absl::StrCat("is a range of more than ", kMaxParts));
  }
  std::vector<std::string> ids;
  for (int64_t step = 0; step <= high - low; ++step) {
    ids.push_back(absl::StrFormat("%s%0*d", from.prefix, from.digits.size(), low + step));
  }
  return ids;
}

}  // namespace rejig::sheets
