#include "engine/formats/import/directions.h"

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "engine/formats/spreadsheet/cell_text.h"

namespace rejig::sheets {
namespace {

using Sign = AxisMention::Sign;

// The text folded, with `minus` in place of the words that mean minus, and without filler words.
std::string WithSigns(absl::string_view text, absl::string_view minus) {
  return absl::StrReplaceAll(Folded(text), {{"positive", "+"},
                                            {"plus", "+"},
                                            {"pos", "+"},
                                            {"正", "+"},
                                            {"negative", minus},
                                            {"minus", minus},
                                            {"neg", minus},
                                            {"负", minus},
                                            {"方向", ""},
                                            {"向", ""},
                                            {"轴", ""},
                                            {"_", " "},
                                            {"transposed", ""}});
}

// A minus that was spelt out, and so is no hyphen.
constexpr char kSpeltMinus[] = "\x01";

// `before` and `after` are the text on either side of the axis.
Sign SignBetween(absl::string_view before, absl::string_view after) {
  const absl::string_view left = absl::StripTrailingAsciiWhitespace(before);
  const absl::string_view right = absl::StripAsciiWhitespace(after);
  if (absl::StrContains(right, kSpeltMinus) || absl::StrContains(left, kSpeltMinus))
    return Sign::kMinus;
  if (absl::EndsWith(left, "+") || absl::EndsWith(left, "+-") || absl::StrContains(right, '+'))
    return Sign::kPlus;
  if (absl::StartsWith(after, "- ") || absl::StartsWith(after, "-)")) return Sign::kMinus;
  if (!absl::EndsWith(left, "-")) return Sign::kNone;
  const bool stands_with_axis =
      left.size() == before.size() && absl::StrContains(" -([", left[left.size() - 2]);
  return stands_with_axis ? Sign::kMinus : Sign::kHyphen;
}

}  // namespace

std::vector<std::string> AxisDirections() { return {"+x", "-x", "+y", "-y", "+z", "-z"}; }

std::string AsAxisDirection(absl::string_view label) {
  std::string text = absl::StrReplaceAll(WithSigns(label, "-"), {{" ", ""}});
  if (text.size() == 1) text += '+';
  if (text.size() != 2) return "";
  if (absl::ascii_isalpha(text[0])) std::swap(text[0], text[1]);
  return absl::StrContains("+-", text[0]) && absl::StrContains("xyz", text[1]) ? text : "";
}

std::optional<AxisMention> FindAxis(absl::string_view title) {
  const std::string text = " " + WithSigns(title, kSpeltMinus) + " ";
  std::optional<AxisMention> mention;
  for (size_t i = 1; i + 1 < text.size(); ++i) {
    if (!absl::StrContains("xyz", text[i]) || absl::ascii_isalnum(text[i - 1]) ||
        absl::ascii_isalnum(text[i + 1])) {
      continue;
    }
    if (mention) return std::nullopt;
    mention = {text[i], SignBetween(text.substr(0, i), text.substr(i + 1))};
  }
  return mention;
}

}  // namespace rejig::sheets
