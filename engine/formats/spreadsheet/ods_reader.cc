#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include "absl/strings/numbers.h"
#include "engine/base/status_macros.h"
#include "engine/formats/spreadsheet/cell_text.h"
#include "engine/formats/spreadsheet/number_format.h"
#include "engine/formats/spreadsheet/workbook_errors.h"
#include "engine/formats/spreadsheet/workbook_readers.h"
#include "engine/formats/text.h"

namespace rejig::sheets {
namespace {

constexpr int kMostLevels = 32;

int Repeats(pugi::xml_node node, const char* attribute, int most) {
  return std::clamp(node.attribute(attribute).as_int(1), 1, most);
}

bool IsHidden(pugi::xml_node row_or_column) {
  return IsAmong(row_or_column.attribute("visibility").value(), "collapse|filter");
}

void AppendParagraph(pugi::xml_node parent, int depth, std::string& text) {
  constexpr int kMostSpaces = 64;
  for (const pugi::xml_node node : parent) {
    const absl::string_view name = node.name();
    if (name.empty()) text += node.value();
    if (name == "s") text.append(Repeats(node, "c", kMostSpaces), ' ');
    if (name == "tab") text += '\t';
    if (name == "line-break") text += '\n';
    if (depth < kMostLevels && !IsAmong(name, "annotation|note|ruby-text"))
      AppendParagraph(node, depth + 1, text);
  }
}

// The file keeps what each cell shows beside its value, so its formats need not be read.
std::string ShownText(pugi::xml_node cell) {
  std::string text;
  for (const pugi::xml_node paragraph : cell.children("p")) {
    if (!text.empty()) text += '\n';
    AppendParagraph(paragraph, 0, text);
  }
  return ValidUtf8(text);
}

OwnedCell ReadOdsCell(pugi::xml_node cell) {
  // LibreOffice marks an error in a second attribute of this name, under a prefix of its own.
  absl::string_view type;
  for (const pugi::xml_attribute attribute : cell.attributes()) {
    if (absl::string_view(attribute.name()) == "value-type" && type != "error")
      type = attribute.value();
  }
  std::string shown = ShownText(cell);
  if (type == "error") return {shown.empty() ? "an error" : shown, Cell::Kind::kError};
  if (type == "date") return NumberFormat().CellOfIso(cell.attribute("date-value").value());
  if (type == "time") return NumberFormat().CellOfIso(cell.attribute("time-value").value());
  if (type == "boolean") return {cell.attribute("boolean-value").as_bool() ? "TRUE" : "FALSE"};
  if (double number = 0; IsAmong(type, "float|percentage|currency") &&
                         absl::SimpleAtod(cell.attribute("value").value(), &number)) {
    return {WriteNumber(number), Cell::Kind::kNumber, shown.empty() ? ShowGeneral(number) : shown};
  }
  if (!shown.empty()) return {std::move(shown)};
  if (type.empty() && cell.attribute("formula") && !cell.child("p"))
    return {kUnsavedFormula, Cell::Kind::kError};
  return {ValidUtf8(cell.attribute("string-value").value())};
}

class OdsTableReader {
 public:
  explicit OdsTableReader(WorkbookBuilder& builder) : builder_(builder) {}

  // Rows and columns may lie in groups, and groups in groups.
  absl::Status Read(pugi::xml_node group, int depth) {
    if (depth > kMostLevels) return DamagedWorkbook("its rows are grouped too deeply");
    for (const pugi::xml_node node : group) {
      const absl::string_view name = node.name();
      if (name == "table-row") {
        REJIG_RETURN_IF_ERROR(ReadRow(node));
      } else if (name == "table-column") {
        const int count = Repeats(node, "number-columns-repeated", kMaxColumns);
        if (IsHidden(node)) builder_.HideColumns(columns_, columns_ + count - 1);
        columns_ = std::min(columns_ + count, kMaxColumns);
      } else if (IsAmong(name,
                         "table-rows|table-row-group|table-header-rows|table-columns|"
                         "table-column-group|table-header-columns")) {
        REJIG_RETURN_IF_ERROR(Read(node, depth + 1));
      }
    }
    return absl::OkStatus();
  }

 private:
  absl::Status ReadRow(pugi::xml_node row) {
    constexpr int kMostRepeats = 1 << 24;
    RowCells cells;
    int column = 0;
    for (const pugi::xml_node node : row) {
      if (!IsAmong(node.name(), "table-cell|covered-table-cell")) continue;
      const int end = column + Repeats(node, "number-columns-repeated", kMaxColumns);
      // What a merged cell covers is not shown.
      const OwnedCell cell = node.name()[0] == 't' ? ReadOdsCell(node) : OwnedCell();
      for (; column < end && !cell.text.empty(); ++column) {
        REJIG_RETURN_IF_ERROR(builder_.Spend(cell.text.size() + cell.formatted.size()));
        if (column >= kMaxColumns) return DamagedWorkbook("a cell lies past the last column");
        builder_.MergeDown(rows_ + 1, rows_ + Repeats(node, "number-rows-spanned", kMostRepeats),
                           column);
        cells.emplace_back(column, cell);
      }
      column = std::min(end, kMaxColumns);
    }
    const int count = Repeats(row, "number-rows-repeated", kMostRepeats);
    const bool hidden = IsHidden(row);
    for (int i = 1; i <= count && !cells.empty(); ++i)
      REJIG_RETURN_IF_ERROR(builder_.AddRow(rows_ + i, hidden, cells));
    rows_ = std::min(rows_ + count, kMaxRowNumber);
    return absl::OkStatus();
  }

  WorkbookBuilder& builder_;
  int rows_ = 0;
  int columns_ = 0;
};

bool IsEncrypted(XmlArchive& archive) {
  const auto manifest = archive.Load("META-INF/manifest.xml");
  if (!manifest.ok()) return false;
  const auto entries = (*manifest)->document.child("manifest").children();
  return std::any_of(entries.begin(), entries.end(),
                     [](pugi::xml_node entry) { return entry.child("encryption-data"); });
}

}  // namespace

absl::Status ReadOds(XmlArchive& archive, WorkbookBuilder& builder) {
  if (IsEncrypted(archive)) return WorkbookHasPassword();
  REJIG_ASSIGN_OR_RETURN(const auto member, archive.Load("content.xml", /*keep_spaces=*/true));
  const pugi::xml_node content = member->document.child("document-content");
  const pugi::xml_node spreadsheet = content.child("body").child("spreadsheet");
  if (!spreadsheet) return absl::InvalidArgumentError("an OpenDocument file, but no spreadsheet");
  std::set<std::string> hiding_styles;
  for (const pugi::xml_node style : content.child("automatic-styles")) {
    if (!style.child("table-properties").attribute("display").as_bool(true))
      hiding_styles.insert(style.attribute("name").value());
  }
  std::vector<WorkbookBuilder::Entry> entries;
  std::vector<pugi::xml_node> tables;
  for (const pugi::xml_node table : spreadsheet.children("table")) {
    entries.push_back({.name = ValidUtf8(table.attribute("name").value()),
                       .hidden = hiding_styles.contains(table.attribute("style-name").value())});
    tables.push_back(table);
  }
  REJIG_ASSIGN_OR_RETURN(const std::vector<int> chosen, builder.Choose(entries));
  for (const int index : chosen) {
    builder.BeginSheet(entries[index].name);
    REJIG_RETURN_IF_ERROR(OdsTableReader(builder).Read(tables[index], 0));
  }
  return absl::OkStatus();
}

}  // namespace rejig::sheets
