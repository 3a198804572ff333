// Debian's reader of .xls cells, FreeXL, passes over formulas, merged cells and hidden rows without
// a word. So libgsf unpacks the file, and its records are read here.

#include <bit>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "engine/base/status_macros.h"
#include "engine/formats/spreadsheet/number_format.h"
#include "engine/formats/spreadsheet/workbook_errors.h"
#include "engine/formats/spreadsheet/workbook_readers.h"
#include "engine/formats/spreadsheet/xls_records.h"

namespace rejig::sheets {
namespace {

// Named as in [MS-XLS], section 2.3.
enum RecordType {
  kFormula = 0x06,
  kEof = 0x0A,
  kDate1904 = 0x22,
  kFilePass = 0x2F,
  kCodePage = 0x42,
  kColInfo = 0x7D,
  kBoundSheet = 0x85,
  kMulRk = 0xBD,
  kRString = 0xD6,
  kXf = 0xE0,
  kMergeCells = 0xE5,
  kSst = 0xFC,
  kLabelSst = 0xFD,
  kNumber = 0x203,
  kLabel = 0x204,
  kBoolErr = 0x205,
  kString = 0x207,
  kRow = 0x208,
  kRk = 0x27E,
  kFormat = 0x41E,
  kBof = 0x809,
};

// A number in four bytes: an integer or the top of a double, perhaps in hundredths.
double ShortNumber(uint32_t bits) {
  const double number = bits & 2 ? static_cast<int32_t>(bits) >> 2
                                 : std::bit_cast<double>(uint64_t{bits & ~3U} << 32);
  return bits & 1 ? number / 100 : number;
}

OwnedCell TruthOrError(int value, bool error) {
  if (!error) return {value == 0 ? "FALSE" : "TRUE"};
  constexpr std::pair<int, const char*> kErrors[] = {{0x00, "#NULL!"},  {0x07, "#DIV/0!"},
                                                     {0x0F, "#VALUE!"}, {0x17, "#REF!"},
                                                     {0x1D, "#NAME?"},  {0x24, "#NUM!"}};
  for (const auto& [code, text] : kErrors) {
    if (value == code) return {text, Cell::Kind::kError};
  }
  return {"#N/A", Cell::Kind::kError};
}

std::string EncodingOfCodePage(int page) {
  if (page == 10000 || page == 32768) return "macintosh";
  return page == 32769 || page == 1200 ? "cp1252" : absl::StrCat("cp", page);
}

class XlsReader {
 public:
  XlsReader(absl::string_view stream, WorkbookBuilder& builder)
      : stream_(stream), unread_(stream.size()), builder_(builder) {}

  absl::Status Read() {
    REJIG_RETURN_IF_ERROR(ReadSection(0, &XlsReader::ReadGlobal));
    REJIG_ASSIGN_OR_RETURN(const std::vector<int> chosen, builder_.Choose(entries_));
    for (const int index : chosen) {
      builder_.BeginSheet(entries_[index].name);
      rows_.clear();
      hidden_rows_.clear();
      awaiting_text_.reset();
      REJIG_RETURN_IF_ERROR(ReadSection(offsets_[index], &XlsReader::ReadOfSheet));
      for (const auto& [row, cells] : rows_)
        REJIG_RETURN_IF_ERROR(builder_.AddRow(row + 1, hidden_rows_.contains(row), cells));
    }
    return absl::OkStatus();
  }

 private:
  struct Position {
    int row;
    int column;
    size_t style;
  };

  // The workbook's own records, or a sheet's. A chart on a sheet is a section within it.
  absl::Status ReadSection(size_t offset, absl::Status (XlsReader::*read)(XlsRecord&)) {
    absl::string_view rest = stream_.substr(std::min(offset, stream_.size()));
    int depth = 0;
    do {
      REJIG_ASSIGN_OR_RETURN(XlsRecord record, XlsRecord::Take(rest));
      if (record.left() + 4 > unread_) return DamagedWorkbook("its sheets overlap");
      unread_ -= record.left() + 4;
      depth += record.type() == kBof;
      if (depth == 0) return DamagedWorkbook("a sheet does not begin where it should");
      if (depth == 1) REJIG_RETURN_IF_ERROR((this->*read)(record));
      if (record.overrun()) return DamagedWorkbook("a record is too short");
      depth -= record.type() == kEof;
    } while (depth > 0);
    return absl::OkStatus();
  }

  // Reads text that follows its length, which takes `length_bytes`.
  std::string Text(XlsRecord& record, int length_bytes) const {
    const size_t length = record.Integer(length_bytes);
    return unicode_ ? record.UnicodeText(length) : record.LegacyText(length, encoding_);
  }

  absl::Status ReadGlobal(XlsRecord& record) {
    constexpr int kExcel97 = 0x600;
    const int type = record.type();
    if (type == kFilePass) return WorkbookHasPassword();
    if (type == kBof) unicode_ = record.Integer(2) >= kExcel97;
    if (type == kCodePage) encoding_ = EncodingOfCodePage(record.Integer(2));
    if (type == kDate1904) days_from_1904_ = record.Integer(2) != 0;
    if (type == kFormat) {
      const int id = record.Integer(2);
      styles_.Define(id, Text(record, unicode_ ? 2 : 1));
    } else if (type == kXf) {
      record.Skip(2);
      styles_.Add(record.Integer(2));
    } else if (type == kBoundSheet) {
      offsets_.push_back(record.Integer(4));
      WorkbookBuilder::Entry& entry = entries_.emplace_back();
      entry.hidden = (record.Integer(1) & 3) != 0;
      entry.has_cells = record.Integer(1) == 0;
      entry.name = Text(record, 1);
    } else if (type == kSst) {
      record.Skip(4);
      for (size_t count = record.Integer(4); count > 0 && record.left() > 0; --count) {
        REJIG_RETURN_IF_ERROR(builder_.Spend(sizeof(std::string)));
        strings_.push_back(Text(record, 2));
      }
    }
    return absl::OkStatus();
  }

  absl::Status ReadOfSheet(XlsRecord& record) {
    const auto next = [&] { return static_cast<int>(record.Integer(2)); };
    switch (record.type()) {
      case kRow: {
        constexpr int kNoHeight = 0x20;
        const int row = next();
        record.Skip(10);
        if (next() & kNoHeight) hidden_rows_.insert(row);
        break;
      }
      case kColInfo: {
        const int first = next();
        const int last = next();
        record.Skip(4);
        if (next() & 1) builder_.HideColumns(first, last);
        break;
      }
      case kMergeCells:
        for (int count = next(); count > 0 && !record.overrun(); --count) {
          const int first_row = next();
          const int last_row = next();
          builder_.MergeDown(first_row + 1, last_row + 1, next());
          record.Skip(2);
        }
        break;
      case kString:
        if (!awaiting_text_) break;
        return Put(*awaiting_text_,
                   styles_.FormatOf(awaiting_text_->style).CellOf(Text(record, 2)));
      case kMulRk:
        // Each number has its style, and the last column comes at the end.
        for (Position at = {next(), next()}; record.left() >= 8; ++at.column) {
          at.style = next();
          REJIG_RETURN_IF_ERROR(Put(at, NumberCell(at, ShortNumber(record.Integer(4)))));
        }
        break;
      case kFormula:
      case kRString:
      case kLabelSst:
      case kNumber:
      case kLabel:
      case kBoolErr:
      case kRk: {
        const Position at = {next(), next(), record.Integer(2)};
        return Put(at, ReadCell(at, record));
      }
      default:
        break;
    }
    return absl::OkStatus();
  }

  OwnedCell ReadCell(const Position& at, XlsRecord& record) {
    const NumberFormat& format = styles_.FormatOf(at.style);
    const int type = record.type();
    if (type == kLabel || type == kRString) return format.CellOf(Text(record, 2));
    if (type == kRk) return NumberCell(at, ShortNumber(record.Integer(4)));
    if (type == kLabelSst) {
      const size_t index = record.Integer(4);
      return index < strings_.size() ? format.CellOf(strings_[index])
                                     : OwnedCell{"damaged text", Cell::Kind::kError};
    }
    if (type == kBoolErr) {
      const int value = record.Integer(1);
      return TruthOrError(value, record.Integer(1) != 0);
    }
    const uint64_t bits = record.Integer(8);
    if (type == kNumber || bits >> 48 != 0xFFFF) return NumberCell(at, std::bit_cast<double>(bits));
    // A formula's result is text in the next record, a truth value, an error, or empty.
    const int result = bits & 0xFF;
    if (result == 1 || result == 2) return TruthOrError(bits >> 16 & 0xFF, result == 2);
    if (result != 0) return {};
    awaiting_text_ = at;
    return {kUnsavedFormula, Cell::Kind::kError};
  }

  OwnedCell NumberCell(const Position& at, double number) {
    return styles_.FormatOf(at.style).CellOf(number, days_from_1904_);
  }

  // A later cell in the same place replaces an earlier one.
  absl::Status Put(const Position& at, OwnedCell cell) {
    REJIG_RETURN_IF_ERROR(builder_.Spend(sizeof cell + cell.text.size() + cell.formatted.size()));
    rows_[at.row].emplace_back(at.column, std::move(cell));
    return absl::OkStatus();
  }

  absl::string_view stream_;
  size_t unread_;
  WorkbookBuilder& builder_;

  bool unicode_ = true;
  std::string encoding_ = "cp1252";
  bool days_from_1904_ = false;
  CellStyles styles_;
  std::vector<std::string> strings_;
  std::vector<WorkbookBuilder::Entry> entries_;
  std::vector<size_t> offsets_;

  // These belong to the sheet being read, whose cells may come unsorted.
  std::map<int, RowCells> rows_;
  std::set<int> hidden_rows_;
  std::optional<Position> awaiting_text_;
};

}  // namespace

absl::Status ReadXls(absl::string_view bytes, WorkbookBuilder& builder) {
  REJIG_ASSIGN_OR_RETURN(const std::string stream, XlsStream(bytes));
  return XlsReader(stream, builder).Read();
}

}  // namespace rejig::sheets
