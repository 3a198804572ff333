#include "engine/formats/spreadsheet/csv.h"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "engine/base/faults.h"
#include "engine/formats/encoding.h"
#include "engine/formats/spreadsheet/cell_text.h"
#include "engine/formats/text.h"

namespace rejig::sheets {
namespace {

// Leading apostrophes are skipped, so that '=1 is guarded too. Otherwise the reader could not tell
// the text's own apostrophe from the one that we add.
bool LooksLikeFormula(absl::string_view text) {
  const size_t first = text.find_first_not_of('\'');
  return first != absl::string_view::npos && absl::StrContains("=+-@", text[first]);
}

// Undoes the two ways in which writers keep a cell from being evaluated: '=1 and ="007".
absl::string_view Unguarded(absl::string_view text) {
  if (absl::StartsWith(text, "'") && LooksLikeFormula(text)) return text.substr(1);
  const bool wrapped = absl::StartsWith(text, "=\"") && text.find('"', 2) == text.size() - 1;
  return wrapped ? text.substr(2, text.size() - 3) : text;
}

class RecordReader {
 public:
  RecordReader(absl::string_view text, absl::string_view separator)
      : rest_(text), separator_(separator) {}

  bool done() const { return rest_.empty(); }

  // The most spaces that a cell of the last row began with.
  size_t indent() const { return indent_; }

  // The next row's cells, or why there are none.
  absl::StatusOr<std::vector<std::string>> Next() {
    std::vector<std::string> cells;
    indent_ = 0;
    do {
      const size_t spaces = Indent(rest_);
      rest_.remove_prefix(spaces);
      const std::optional<std::string> cell = TakeCell();
      if (!cell)
        return absl::InvalidArgumentError("a quotation mark opens a cell and never closes it");
      if (cells.size() == kMaxColumns) {
        return absl::InvalidArgumentError(absl::StrCat("more than ", kMaxColumns, " columns"));
      }
      cells.emplace_back(Unguarded(Trim(*cell)));
      if (!cells.back().empty()) indent_ = std::max(indent_, spaces + Indent(*cell));
    } while (absl::ConsumePrefix(&rest_, separator_));
    TakeLine(rest_);
    return cells;
  }

 private:
  size_t CellEnd(size_t from) const {
    while (from < rest_.size() && rest_[from] != '\n' && rest_[from] != '\r' &&
           !(rest_[from] == separator_[0] && absl::StartsWith(rest_.substr(from), separator_))) {
      ++from;
    }
    return from;
  }

  std::optional<std::string> TakeCell() {
    const absl::string_view from = rest_;
    if (absl::StartsWith(from, "\"")) {
      size_t close = from.find('"', 1);
      while (close < from.size() && from.substr(close, 2) == "\"\"")
        close = from.find('"', close + 2);
      if (close == absl::string_view::npos) return std::nullopt;
      // With more text after them, the quotes are the writer's own: "Big" bolt.
      if (const size_t end = CellEnd(close);
          Trim(from.substr(close + 1, end - close - 1)).empty()) {
        rest_.remove_prefix(end);
        return absl::StrReplaceAll(from.substr(1, close - 1), {{"\"\"", "\""}});
      }
    }
    const size_t end = CellEnd(0);
    rest_.remove_prefix(end);
    return std::string(from.substr(0, end));
  }

  absl::string_view rest_;
  absl::string_view separator_;
  size_t indent_ = 0;
};

// How well the separator explains the first rows: first by the known headings in one row, then by
// how many rows it splits, and splits alike.
std::pair<int, int> Fit(absl::string_view text, absl::string_view separator,
                        const CsvOptions& options) {
  RecordReader reader(text.substr(0, 1 << 18), separator);
  int headings = 0;
  int split = 0;
  int alike = 0;
  std::map<size_t, int> rows_by_width;
  for (int row = 0; row < 40 && !reader.done(); ++row) {
    const absl::StatusOr<std::vector<std::string>> cells = reader.Next();
    if (!cells.ok()) break;
    if (cells->size() < 2) continue;
    constexpr size_t kMostHeadings = 200;
    const int known =
        std::count_if(cells->begin(), cells->begin() + std::min(cells->size(), kMostHeadings),
                      options.is_heading);
    if (known > 1) headings = std::max(headings, known);
    ++split;
    alike = std::max(alike, ++rows_by_width[cells->size()]);
  }
  return {headings, split + alike};
}

// Takes a first line such as "sep=;" off the text.
std::string FindSeparator(absl::string_view& text, const CsvOptions& options) {
  absl::string_view rest = text;
  absl::string_view first = TakeLine(rest);
  if (absl::ConsumePrefix(&first, "\"")) absl::ConsumeSuffix(&first, "\"");
  if (absl::StartsWithIgnoreCase(first, "sep=") && first.size() > 4 &&
      absl::ascii_isascii(first[4])) {
    // Its line end stays, so that rows keep their numbers.
    text.remove_prefix(std::min(text.find_first_of("\r\n"), text.size()));
    return {first[4]};
  }
  std::string best = ",";
  std::pair<int, int> best_fit = {0, 0};
  for (const char* separator : {"\t", ";", ",", "，", "；"}) {
    if (const std::pair<int, int> fit = Fit(text, separator, options); fit > best_fit) {
      best = separator;
      best_fit = fit;
    }
  }
  // Bars also separate the items of a list, so only headings can show that they separate cells.
  if (Fit(text, "|", options).first > best_fit.first) return "|";
  // A matrix copied from a paper has only spaces.
  const absl::string_view last = Trim(text).substr(Trim(text).find_last_of("\r\n") + 1);
  const bool spaced = last.find_first_not_of("0123456789.- ") == absl::string_view::npos &&
                      absl::StrContains(last, ' ');
  return best_fit.second == 0 && spaced ? " " : best;
}

bool IsSectionMark(const std::vector<std::string>& cells) {
  return absl::StartsWith(cells[0], "[") && absl::EndsWith(cells[0], "]") &&
         std::all_of(cells.begin() + 1, cells.end(), [](const auto& cell) { return cell.empty(); });
}

SheetReading ReadRecords(const std::string& file, absl::string_view text,
                         const std::string& separator) {
  SheetReading reading;
  const auto begin_sheet = [&](std::string name) {
    Sheet& sheet = reading.sheets.emplace_back();
    sheet.file = file;
    sheet.name = std::move(name);
    sheet.separator = separator;
  };
  begin_sheet("");
  RecordReader reader(text, separator);
  for (int number = 1; !reader.done(); ++number) {
    const absl::StatusOr<std::vector<std::string>> cells = reader.Next();
    if (!cells.ok()) {
      return Unreadable(absl::StrCat(file, ", row ", number),
                        std::string(cells.status().message()));
    }
    Sheet& sheet = reading.sheets.back();
    const bool after_gap = sheet.rows() == 0 || sheet.number(sheet.rows() - 1) < number - 1;
    if (after_gap && IsSectionMark(*cells) && reading.sheets.size() < kMaxSheets) {
      begin_sheet(cells->front().substr(1, cells->front().size() - 2));
    } else if (!absl::StartsWith(cells->front(), "```")) {
      sheet.BeginRow(number, /*hidden=*/false, reader.indent());
      for (const std::string& cell : *cells) sheet.AddCell({cell});
      sheet.EndRow();
    }
  }
  return reading;
}

void AppendCell(Cell cell, std::string& text) {
  const absl::string_view guard =
      cell.kind == Cell::Kind::kText && LooksLikeFormula(cell.text) ? "'" : "";
  // Any of these may be the separator where the file is opened.
  if (cell.text.find_first_of(",;\t\"\r\n") == absl::string_view::npos) {
    absl::StrAppend(&text, guard, cell.text);
  } else {
    absl::StrAppend(&text, "\"", guard, absl::StrReplaceAll(cell.text, {{"\"", "\"\""}}), "\"");
  }
}

}  // namespace

SheetReading ReadCsv(const std::string& file, absl::string_view bytes, const CsvOptions& options) {
  const absl::StatusOr<DecodedText> decoded = DecodeUnlabelled(bytes, options.encoding);
  if (!decoded.ok()) return Unreadable(file, std::string(decoded.status().message()));
  absl::string_view text = decoded->text;
  const std::string separator = FindSeparator(text, options);
  SheetReading reading = ReadRecords(file, text, separator);
  if (!decoded->warning.empty()) reading.warnings.push_back(MakeFault(file, decoded->warning));
  return reading;
}

std::string WriteCsv(const std::vector<Sheet>& sheets, char separator) {
  std::string text = "\uFEFF";
  for (const Sheet& sheet : sheets) {
    if (&sheet != &sheets.front()) absl::StrAppend(&text, "\r\n[", sheet.name, "]\r\n");
    for (int row = 0; row < sheet.rows(); ++row) {
      for (int column = 0; column < sheet.width(row); ++column) {
        if (column > 0) text += separator;
        AppendCell(sheet.at(row, column), text);
      }
      text += "\r\n";
    }
  }
  return text;
}

}  // namespace rejig::sheets
