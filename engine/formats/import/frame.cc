#include "engine/formats/import/frame.h"

#include <algorithm>
#include <string>
#include <vector>

#include "absl/algorithm/container.h"
#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "engine/formats/import/field.h"
#include "engine/formats/import/numbers.h"
#include "engine/formats/spreadsheet/cell_text.h"

namespace rejig::sheets {
namespace {

bool HasWords(const Sheet& sheet, int row) {
  return !absl::c_all_of(sheet.Filled(row),
                         [&](int column) { return IsMatrixEntry(sheet.at(row, column).text); });
}

// A title, or a line such as "Exported: Monday", is short of the matrix's right edge.
bool IsTitle(const Sheet& sheet, int row, int right) {
  const std::vector<int> filled = sheet.Filled(row);
  return filled.size() <= 2 && filled.back() + 1 < right && HasWords(sheet, row);
}

// Unlike the label of an empty row, a legend is a sentence or stands apart.
bool IsLegend(const Sheet& sheet, int row, Draft& draft) {
  const std::vector<int> filled = sheet.Filled(row);
  const absl::string_view text = sheet.at(row, filled[0]).text;
  if (draft.FindPart(ReadId(text)) != nullptr || IsMatrixEntry(text)) return false;
  return MeansTotal(text) ||
         (filled.size() == 1 &&
          (sheet.FollowsGap(row) || text.find_first_of("=:") != absl::string_view::npos));
}

// Whether the texts are labels in words. The corner's text does not count: a matrix with no labels
// has an entry there, and that may be a word, such as "M" for a very large cost.
bool AreWords(const std::vector<absl::string_view>& texts, absl::string_view corner) {
  const size_t words = absl::c_count_if(
      texts, [&](absl::string_view text) { return text != corner && !IsMatrixEntry(text); });
  return ParseNumber(corner, DecimalMark::kPoint).ok() ? 2 * words > texts.size() : words > 0;
}

}  // namespace

std::optional<int> ReadMark(absl::string_view text) {
  if (text.empty() || text == "0") return 0;
  if (text == "1") return 1;
  const std::string word = Folded(text);
  if (MeansNothing(text) || IsAmong(word, "n|no|false|否|\\")) return 0;
  if (IsAmong(word, "x|y|yes|true|是|✓|✔|√|●|•|*")) return 1;
  const double number = ParseNumber(text, DecimalMark::kUnknown).value_or(-2);
  if (number == -1 || number == 0 || number == 1 || number == 2) return static_cast<int>(number);
  return std::nullopt;
}

bool IsEndless(absl::string_view text) {
  return text.size() <= 9 && IsAmong(Folded(text), "inf|+inf|infinity|∞");
}

bool IsMatrixEntry(absl::string_view text) {
  return ParseNumber(text, DecimalMark::kPoint).ok() || ReadMark(text).has_value() ||
         IsEndless(text) || IsAmong(text, "NaN|nan|-Inf|-inf") || IsAmong(text, kFormulaErrors);
}

std::optional<Frame> Frame::Find(const Sheet& sheet, bool may_be_triangular, Draft& draft) {
  Frame frame = {.sheet = &sheet, .top = 0, .bottom = sheet.rows(), .left = 0, .right = 0};
  while (frame.bottom > 2 && IsLegend(sheet, frame.bottom - 1, draft)) {
    --frame.bottom;
    draft.findings().Warn(
        sheet.Place(frame.bottom),
        "ignored the line " + Quoted(sheet.at(frame.bottom, sheet.Filled(frame.bottom)[0]).text));
  }
  const auto measure = [&] {
    frame.left = sheet.Filled(frame.top)[0];
    frame.right = 0;
    for (int row = frame.top; row < frame.bottom; ++row) {
      const std::vector<int> filled = sheet.Filled(row);
      frame.left = std::min(frame.left, filled.front());
      frame.right = std::max(frame.right, filled.back() + 1);
    }
  };
  measure();
  while (frame.top + 1 < frame.bottom && IsTitle(sheet, frame.top, frame.right)) ++frame.top;
  ReportTitles(sheet, frame.top, draft.findings());
  std::vector<int> hidden;
  for (int row = frame.top; row < frame.bottom; ++row) {
    if (sheet.hidden(row)) hidden.push_back(row);
  }
  if (!hidden.empty())
    draft.findings().Warn(sheet.Place(), "read the hidden " + RowNumbers(sheet, hidden) +
                                             ", as a matrix needs all its rows");
  measure();
  if (sheet.separator.empty() || may_be_triangular) return frame;
  // In a text file, a cell left out shifts the rest of its row.
  const int width = std::min(sheet.width(frame.top), frame.right);
  for (int row = frame.top + 1; row < frame.bottom; ++row) {
    if (std::min(sheet.width(row), frame.right) == width) continue;
    draft.findings().Fault(sheet.Place(row),
                           absl::StrCat("the row has ", Count(sheet.width(row), "cell"),
                                        ", but row ", sheet.number(frame.top), " has ", width));
    return std::nullopt;
  }
  return frame;
}

Ids Frame::TopLabels() const {
  Ids labels;
  for (int column = left + side_labels; column < right; ++column) {
    labels.push_back(ShownId(sheet->at(top, column)));
  }
  return labels;
}

Ids Frame::SideLabels() const {
  Ids labels;
  for (int row = top + top_labels; row < bottom; ++row)
    labels.push_back(ShownId(sheet->at(row, left)));
  return labels;
}

bool Frame::HasWordsOnTop() const {
  std::vector<absl::string_view> texts;
  for (int column = left + 1; column < right; ++column)
    texts.push_back(sheet->at(top, column).text);
  return AreWords(texts, corner());
}

bool Frame::HasWordsAtSide() const {
  std::vector<absl::string_view> texts;
  for (int row = top + 1; row < bottom; ++row) texts.push_back(sheet->at(row, left).text);
  return AreWords(texts, corner());
}

}  // namespace rejig::sheets
