#include <algorithm>
#include <filesystem>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_replace.h"
#include "engine/base/faults.h"
#include "engine/base/status_macros.h"
#include "engine/formats/spreadsheet/number_format.h"
#include "engine/formats/spreadsheet/workbook_errors.h"
#include "engine/formats/spreadsheet/workbook_readers.h"
#include "engine/formats/spreadsheet/xlsx_escapes.h"
#include "engine/formats/text.h"

namespace rejig::sheets {
namespace {

constexpr int kLastColumn = kMaxColumns - 1;

struct Address {
  int row = 0;
  int column = -1;
};

// "C7" is row 7, column 2.
Address ParseAddress(absl::string_view text) {
  Address address;
  for (; !text.empty() && absl::ascii_isalpha(text[0]); text.remove_prefix(1)) {
    address.column =
        std::min((address.column + 1) * 26 + absl::ascii_toupper(text[0]) - 'A', kLastColumn);
  }
  if (!absl::SimpleAtoi(text, &address.row)) address.row = 0;
  return address;
}

// Joins runs in different fonts, and leaves out pronunciation guides.
std::string RichText(pugi::xml_node node) {
  std::string text = node.child("t").text().get();
  for (const pugi::xml_node run : node.children("r")) text += run.child("t").text().get();
  return UnescapeXlsx(text);
}

// A target is a URI, so it may spell a space as %20, though some writers leave the archive's name
// spelt that way too.
std::string WithoutPercentEscapes(const std::string& path) {
  std::string plain;
  for (size_t i = 0; i < path.size(); ++i) {
    const bool escape = path[i] == '%' && i + 2 < path.size() &&
                        absl::ascii_isxdigit(path[i + 1]) && absl::ascii_isxdigit(path[i + 2]);
    plain += escape ? absl::HexStringToBytes(path.substr(i + 1, 2)) : path.substr(i, 1);
    if (escape) i += 2;
  }
  return plain;
}

// The members that one member refers to, after ECMA-376 part 2.
class Relationships {
 public:
  // The source is empty for the archive as a whole.
  static absl::StatusOr<Relationships> Of(const std::filesystem::path& source,
                                          XmlArchive& archive) {
    Relationships all;
    const std::string list = source.parent_path() / "_rels" / (source.filename() += ".rels");
    if (!archive.Has(list)) return all;
    REJIG_ASSIGN_OR_RETURN(const auto member, archive.Load(list));
    for (const pugi::xml_node link : member->document.child("Relationships")) {
      const std::string target =
          absl::StrReplaceAll(link.attribute("Target").value(), {{"\\", "/"}});
      const absl::string_view type = link.attribute("Type").value();
      all.by_id_[link.attribute("Id").value()] = {
          std::string(type.substr(type.rfind('/') + 1)),
          ("/" / source.parent_path() / target).lexically_normal().relative_path()};
    }
    return all;
  }

  struct Link {
    // The last word of its URI, which is the same in the strict and transitional forms.
    std::string type;
    std::string path;
  };

  Link WithId(const std::string& id) const {
    const auto found = by_id_.find(id);
    return found == by_id_.end() ? Link() : found->second;
  }

  // Empty if there is none.
  std::string PathOf(absl::string_view type) const {
    for (const auto& [id, link] : by_id_) {
      if (link.type == type) return link.path;
    }
    return "";
  }

 private:
  std::map<std::string, Link> by_id_;
};

class XlsxReader {
 public:
  XlsxReader(XmlArchive& archive, WorkbookBuilder& builder)
      : archive_(archive), builder_(builder) {}

  absl::Status Read() {
    REJIG_ASSIGN_OR_RETURN(const std::string path, FindWorkbook());
    REJIG_ASSIGN_OR_RETURN(const auto member, archive_.Load(path));
    const pugi::xml_node workbook = member->document.child("workbook");
    if (!workbook) return NoWorkbook();
    days_from_1904_ = workbook.child("workbookPr").attribute("date1904").as_bool();
    REJIG_ASSIGN_OR_RETURN(const Relationships links, Relationships::Of(path, archive_));
    REJIG_RETURN_IF_ERROR(ReadStrings(InArchive(links.PathOf("sharedStrings"))));
    REJIG_RETURN_IF_ERROR(ReadFormats(InArchive(links.PathOf("styles"))));
    std::vector<WorkbookBuilder::Entry> entries;
    std::vector<std::string> paths;
    for (const pugi::xml_node sheet : workbook.child("sheets").children("sheet")) {
      const Relationships::Link link = links.WithId(sheet.attribute("id").value());
      entries.push_back(
          {.name = UnescapeXlsx(sheet.attribute("name").value()),
           .hidden = absl::string_view(sheet.attribute("state").as_string("visible")) != "visible",
           // A macro module has no relationship at all.
           .has_cells = link.type == "worksheet" ||
                        (link.type.empty() && *sheet.attribute("id").value() != '\0')});
      paths.push_back(link.path);
    }
    REJIG_ASSIGN_OR_RETURN(const std::vector<int> chosen, builder_.Choose(entries));
    for (const int index : chosen) {
      if (paths[index].empty())
        return DamagedWorkbook("nothing leads to the sheet " + Quoted(entries[index].name));
      builder_.BeginSheet(entries[index].name);
      REJIG_RETURN_IF_ERROR(ReadWorksheet(InArchive(paths[index])));
    }
    return absl::OkStatus();
  }

 private:
  static absl::Status NoWorkbook() {
    return absl::InvalidArgumentError(
        "a zip archive, but no .xlsx or .ods workbook; save it as .xlsx or CSV");
  }

  std::string InArchive(const std::string& path) const {
    return archive_.Has(path) ? path : WithoutPercentEscapes(path);
  }

  absl::StatusOr<std::string> FindWorkbook() {
    REJIG_ASSIGN_OR_RETURN(const Relationships links, Relationships::Of("", archive_));
    std::string path = InArchive(links.PathOf("officeDocument"));
    if (!archive_.Has(path)) path = "xl/workbook.xml";
    if (absl::EndsWith(path, ".bin"))
      return absl::InvalidArgumentError("a binary .xlsb workbook; save it as .xlsx");
    if (!archive_.Has(path)) return NoWorkbook();
    return path;
  }

  absl::Status ReadStrings(const std::string& path) {
    if (!archive_.Has(path)) return absl::OkStatus();
    REJIG_ASSIGN_OR_RETURN(const auto member, archive_.Load(path));
    for (const pugi::xml_node item : member->document.child("sst").children("si")) {
      strings_.push_back(RichText(item));
    }
    return absl::OkStatus();
  }

  absl::Status ReadFormats(const std::string& path) {
    if (!archive_.Has(path)) return absl::OkStatus();
    REJIG_ASSIGN_OR_RETURN(const auto member, archive_.Load(path));
    const pugi::xml_node styles = member->document.child("styleSheet");
    for (const pugi::xml_node format : styles.child("numFmts"))
      styles_.Define(format.attribute("numFmtId").as_int(), format.attribute("formatCode").value());
    for (const pugi::xml_node style : styles.child("cellXfs").children("xf"))
      styles_.Add(style.attribute("numFmtId").as_int());
    return absl::OkStatus();
  }

  absl::Status ReadWorksheet(const std::string& path) {
    REJIG_ASSIGN_OR_RETURN(const auto member, archive_.Load(path));
    const pugi::xml_node worksheet = member->document.child("worksheet");
    for (const pugi::xml_node merge : worksheet.child("mergeCells").children()) {
      const absl::string_view range = merge.attribute("ref").value();
      const Address first = ParseAddress(range.substr(0, range.find(':')));
      builder_.MergeDown(first.row, ParseAddress(range.substr(range.find(':') + 1)).row,
                         first.column);
    }
    for (const pugi::xml_node run : worksheet.child("cols").children("col")) {
      const auto column = [&](const char* end) {
        return std::clamp(run.attribute(end).as_int(), 1, kMaxColumns) - 1;
      };
      if (run.attribute("hidden").as_bool()) builder_.HideColumns(column("min"), column("max"));
    }
    int number = 0;
    for (const pugi::xml_node row : worksheet.child("sheetData").children("row")) {
      number = std::clamp(row.attribute("r").as_int(number + 1), 0, kMaxRowNumber);
      REJIG_ASSIGN_OR_RETURN(const RowCells cells, ReadRow(row));
      REJIG_RETURN_IF_ERROR(builder_.AddRow(number, row.attribute("hidden").as_bool(), cells));
    }
    return absl::OkStatus();
  }

  absl::StatusOr<RowCells> ReadRow(pugi::xml_node row) {
    RowCells cells;
    int column = -1;
    for (const pugi::xml_node node : row.children("c")) {
      const int stated = ParseAddress(node.attribute("r").value()).column;
      column = stated >= 0 ? stated : std::min(column + 1, kLastColumn);
      OwnedCell cell = ReadCell(node);
      if (cell.text.empty()) continue;
      // One long shared string can fill every cell.
      REJIG_RETURN_IF_ERROR(builder_.Spend(cell.text.size() + cell.formatted.size()));
      cells.emplace_back(column, std::move(cell));
    }
    return cells;
  }

  OwnedCell ReadCell(pugi::xml_node node) {
    const absl::string_view type = node.attribute("t").value();
    const absl::string_view value = node.child("v").text().get();
    const NumberFormat& format = styles_.FormatOf(node.attribute("s").as_uint());
    if (type == "inlineStr" && node.child("is")) return format.CellOf(RichText(node.child("is")));
    if (value.empty()) {
      const bool unsaved = node.child("f") && !(type == "str" && node.child("v"));
      return {unsaved ? kUnsavedFormula : "", Cell::Kind::kError};
    }
    if (type == "s") {
      size_t index = 0;
      if (absl::SimpleAtoi(value, &index) && index < strings_.size())
        return format.CellOf(strings_[index]);
      return {"damaged text", Cell::Kind::kError};
    }
    if (type == "b") return {value == "0" || value == "false" ? "FALSE" : "TRUE"};
    if (type == "e") return {ValidUtf8(value), Cell::Kind::kError};
    if (type == "d") return format.CellOfIso(value);
    double number = 0;
    if (type == "str" || type == "inlineStr" || !absl::SimpleAtod(value, &number))
      return format.CellOf(UnescapeXlsx(value));
    return format.CellOf(number, days_from_1904_);
  }

  XmlArchive& archive_;
  WorkbookBuilder& builder_;
  bool days_from_1904_ = false;
  std::vector<std::string> strings_;
  CellStyles styles_;
};

}  // namespace

absl::Status ReadXlsx(XmlArchive& archive, WorkbookBuilder& builder) {
  return XlsxReader(archive, builder).Read();
}

}  // namespace rejig::sheets
