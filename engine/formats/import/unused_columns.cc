#include "engine/formats/import/unused_columns.h"

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "absl/algorithm/container.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "engine/formats/import/unit_sources.h"
#include "engine/formats/import/words.h"
#include "engine/formats/spelling.h"
#include "engine/formats/spreadsheet/cell_text.h"

namespace rejig::sheets {
namespace {

constexpr char kLaterWords[] =
    "successor|succ|precedes|follower|followed by|following|next|before|nachfolger|sucesora|"
    "sucessora|successeur|紧后|后续|后置";

// Times that a plan works out, compares with, or charges for, and that are no step's own length.
constexpr char kOtherTimeWords[] =
    "start|begin|finish|end|due|date|deadline|early|earliest|late|latest|stamp|created|updated|"
    "modified|zone|unit of|slack|float|takt|lead|baseline|bl|actual|remaining|variance|total|"
    "cumulative|cum|idle|crash|optimistic|pessimistic|max|maximum|minimum|deviation|available|"
    "shift|rate|cost|price|wage|percent|life|warranty|delivery|开始|结束|完成|日期|节拍|总|累计";

// A column's first cells that say something.
std::vector<Cell> SampleOf(const Table& table, int index) {
  constexpr size_t kMostCells = 50;
  std::vector<Cell> cells;
  for (const int row : table.rows()) {
    const Cell cell = table.sheet().at(row, index);
    if (!MeansNothing(cell.text) && cell.text != "0") cells.push_back(cell);
    if (cells.size() == kMostCells) break;
  }
  return cells;
}

// Whatever its heading and language, a column of lists of this table's parts is likely precedence.
bool ListsParts(const std::vector<Cell>& cells, Draft& draft) {
  bool several = false;
  for (const Cell& cell : cells) {
    const std::vector<absl::string_view> items = SplitItems(cell.text);
    several |= items.size() > 1;
    const auto known = [&](absl::string_view item) {
      return draft.FindPart(ReadId(item)) != nullptr;
    };
    if (!absl::c_all_of(items, known)) return false;
  }
  return several;
}

// `with_units`: whether each must name its own.
bool AreMostlyTimes(const std::vector<Cell>& cells, bool with_units) {
  const size_t times = absl::c_count_if(cells, [&](const Cell& cell) {
    const absl::string_view text = with_units ? cell.Shown() : cell.text;
    const auto length = ParseLength(text, {}, DecimalMark::kPoint);
    // "2 m" and "40 W" are a length and a power.
    const bool one_letter = absl::ascii_isalpha(text.back()) && text.size() > 1 &&
                            !absl::ascii_isalpha(text[text.size() - 2]) &&
                            !absl::StrContains("hs", text.back());
    return cell.kind != Cell::Kind::kDate && length.ok() &&
           !(with_units && (length->lacks_unit || one_letter));
  });
  return 2 * times > cells.size();
}

// The name of the column that this one may be meant as. Empty if it can be left out with a warning.
absl::string_view LikelyMeaning(const Source& source, const Table& table, int index, Draft& draft) {
  const std::vector<Cell> cells = SampleOf(table, index);
  const absl::string_view heading = table.Heading(index);
  const Words words(heading);
  if (cells.empty()) return "";
  if (source.kind == &kPrecedenceKind)
    return !table.Has("lags") && SoundsLikeDuration(heading) && AreMostlyTimes(cells, false)
               ? "lags"
               : "";
  if (source.kind != &kPartsKind) return "";
  const bool has_links = table.Has("after") || table.Has("before");
  if (SoundsLikePrecedence(heading) && cells[0].kind != Cell::Kind::kDate) {
    if (words.Have("type|relation") && table.Has("after")) return table.Has("link") ? "" : "link";
    const absl::string_view meaning =
        words.Have(kLaterWords) && !words.Have("before this") ? "before" : "after";
    // Planning programs give the same links again by name, by code, or from the other end.
    const bool again = words.Have("name|id|wbs|detail|description|count") || !table.Has(meaning);
    return table.IsChosen(meaning) || (has_links && again) ? "" : meaning;
  }
  if (!has_links && cells.size() < table.rows().size() && ListsParts(cells, draft)) return "after";
  if (table.IsChosen("duration")) return "";
  // SAP heads its times "Machine" and "Labor", and only the unit beside each shows what it is.
  if (table.heading_row() != kNoHeadings &&
      IsUnitColumn(table.sheet(), table.heading_row(), index + 1) && AreMostlyTimes(cells, false))
    return "duration";
  // A project's "work" is its duration times its people.
  if (SoundsLikeDuration(heading) && !(table.Has("duration") && words.Have("work|effort")))
    return AreMostlyTimes(cells, false) || !table.Has("duration") ? "duration" : "";
  if (table.Has("duration") || words.Have(kOtherTimeWords)) {
    const bool only_time =
        !table.Has("duration") && words.Have("duration|total time|optimistic|pessimistic");
    return only_time && AreMostlyTimes(cells, false) ? "duration" : "";
  }
  const bool of_times = source.Mentions("time|duration|工时");
  return AreMostlyTimes(cells, /*with_units=*/!of_times) ? "duration" : "";
}

void AskAbout(const Table& table, int index, absl::string_view meaning, Findings& findings) {
  const std::string argument = table.Argument(index);
  std::string ways = absl::StrCat("--column ", meaning, "=", argument);
  const bool time = IsAmong(meaning, "duration|lags");
  if (const std::optional<int> read = table.IndexOf(meaning); read && meaning != "link") {
    absl::StrAppend(&ways, " to read it in place of ", table.Argument(*read),
                    ", that and --column ", meaning, "=", table.Argument(*read),
                    time ? " to add them up" : " to read both");
  } else {
    absl::StrAppend(&ways, " to read it");
  }
  findings.Fault(
      table.HeadingPlace(index),
      absl::StrCat("the column ", argument, " looks like ", time ? "a time" : "precedence",
                   " and would be lost; give ", ways, ", or --ignore-column ", argument));
}

// By column, the first row that has text there, for the columns that have no heading.
std::map<int, int> FindCellsWithNoHeading(const Table& table, Findings& findings) {
  const Sheet& sheet = table.sheet();
  std::map<int, int> first_rows;
  for (const int row : table.rows()) {
    for (const int index : sheet.Filled(row)) {
      if (!table.Heading(index).empty() || table.IsUsed(index)) continue;
      if (sheet.separator.empty() || table.heading_row() == kNoHeadings || table.IsIgnored(index) ||
          index < sheet.width(table.heading_row())) {
        first_rows.emplace(index, row);
        continue;
      }
      findings.Fault(
          sheet.Place(row, index),
          absl::StrCat("the row has more cells than there are headings; put a cell that holds ",
                       Quoted(sheet.separator), " in double quotes"));
      break;
    }
    if (findings.stopped()) break;
  }
  return first_rows;
}

}  // namespace

bool SoundsLikePrecedence(absl::string_view heading) {
  const Words words(heading);
  if (words.Have("predecessor|predecesor|predecesora|predecessora|predecesseur|prédécesseur|pred|"
                 "precedence|precedent|precedencia|precedência|preceding|preceded|precede|depend|"
                 "dependency|dependencies|dependent|dep|prerequisite|prereq|antecedent|antecessor|"
                 "antecessora|vorgänger|vorgaenger|successor|succ|follow|follower|followed by|"
                 "blocked by|wait for|waits for|nachfolger|sucesora|sucessora|successeur|"
                 "紧前|紧后|前置|前序|先行|前驱|后续|后置|依赖")) {
    return !words.Have("follow up");
  }
  // "Previous price" does not count.
  return words.Have("previous|prev|prior|next|following|after|before") &&
         (words.all().size() == 1 ||
          words.Have("op|oper|operation|step|task|activity|job|process|must|come|done|start|do"));
}

bool SoundsLikeDuration(absl::string_view heading) {
  const Words words(heading);
  const auto is_unit = [](const std::string& word) {
    return word.size() > 2 &&
           !IsAmong(word, "min|std|tag|dia|mon|sem|seg|sam|second|day|week|month|日|周|分|时") &&
           FindTimeUnit(word);
  };
  const bool minutes = words.all().size() > 1 && words.all().back() == "min" &&
                       !words.Have("qty|quantity|stock|torque");
  // "Pieces/hour" is a rate, and "hours/piece" a time.
  const bool counts_time =
      absl::c_any_of(Words(heading.substr(0, heading.find('/'))).all(), is_unit);
  return (minutes || counts_time ||
          words.Have(
              "time|duration|dur|drtn|runtime|lag|delay|zeit|dauer|rüstzeit|bearbeitungszeit|"
              "temps|durée|"
              "duree|tiempo|tempo|duración|duracion|duração|durata|süre|süresi|waktu|czas|время|"
              "时间|工时|时长|工期")) &&
         !words.Have(kOtherTimeWords) &&
         !words.Have("per hour|per day|per minute|time unit|duration unit");
}

void ReportUnusedColumns(const Source& source, const Table& table, Draft& draft) {
  // Each column takes a pass over the rows, and a longer list of them would help nobody.
  constexpr size_t kMostColumns = 200;
  Findings& findings = draft.findings();
  std::map<int, int> unused = FindCellsWithNoHeading(table, findings);
  if (table.heading_row() != kNoHeadings) {
    for (const int index : table.sheet().Filled(table.heading_row())) {
      if (!table.IsUsed(index)) unused.emplace(index, table.heading_row());
    }
  }
  Ids names;
  for (const Column& column : table.columns()) {
    if (!table.Has(column.name) && column.headings.find(Key(column.name)) == 0)
      names.emplace_back(column.name);
  }
  size_t seen = 0;
  for (const auto& [index, row] : unused) {
    const absl::string_view heading = table.Heading(index);
    const std::string place = table.sheet().Place(row, index);
    if (++seen > kMostColumns)
      return findings.Warn(place, "ignored this and all further unknown columns");
    if (table.IsIgnored(index)) {
      findings.Note(place, "left out, as --ignore-column asks");
    } else if (const absl::string_view meaning = LikelyMeaning(source, table, index, draft);
               !meaning.empty()) {
      AskAbout(table, index, meaning, findings);
    } else if (heading.empty()) {
      findings.Warn(place, "ignored column " + ColumnLetters(index) + ", which has no heading");
    } else {
      findings.Warn(
          place, absl::StrCat("ignored the column ", Quoted(heading), DidYouMean(heading, names)));
    }
  }
}

}  // namespace rejig::sheets
