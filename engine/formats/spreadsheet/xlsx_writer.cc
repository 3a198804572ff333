#include <unistd.h>
#include <xlsxwriter.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "engine/base/faults.h"
#include "engine/base/status_macros.h"
#include "engine/formats/files.h"
#include "engine/formats/spreadsheet/xlsx.h"
#include "engine/formats/spreadsheet/xlsx_escapes.h"

namespace rejig::sheets {
namespace {

struct Styles {
  lxw_format* heading;
  // Keeps Excel from turning a typed 007 into 7, or +x into a formula.
  lxw_format* text;
};

// The library writes 16 digits, and some numbers need 17.
bool SurvivesAsNumber(double number) {
  double written = 0;
  return absl::SimpleAtod(absl::StrFormat("%.16G", number), &written) && written == number;
}

lxw_error WriteCell(lxw_worksheet* worksheet, int row, int column, Cell cell,
                    const Styles& styles) {
  if (cell.text.empty()) return LXW_NO_ERROR;
  double number = 0;
  if (cell.kind == Cell::Kind::kNumber && absl::SimpleAtod(cell.text, &number) &&
      SurvivesAsNumber(number)) {
    return worksheet_write_number(worksheet, row, column, number, nullptr);
  }
  return worksheet_write_string(worksheet, row, column, EscapeForXlsx(cell.text).c_str(),
                                row == 0 ? styles.heading : styles.text);
}

void SetColumns(lxw_worksheet* worksheet, const Sheet& sheet, const Styles& styles) {
  for (int column = 0; column < sheet.width(0); ++column) {
    size_t longest = 8;
    bool numbers = false;
    for (int row = 0; row < sheet.rows(); ++row) {
      longest = std::max(longest, sheet.at(row, column).text.size());
      numbers |= sheet.at(row, column).kind == Cell::Kind::kNumber;
    }
    worksheet_set_column(worksheet, column, column, std::min<size_t>(longest, 70) + 2,
                         numbers ? nullptr : styles.text);
  }
  worksheet_freeze_panes(worksheet, 1, 0);
}

absl::Status WriteSheets(lxw_workbook* workbook, const std::vector<Sheet>& sheets) {
  const Styles styles = {workbook_add_format(workbook), workbook_add_format(workbook)};
  format_set_bold(styles.heading);
  format_set_bottom(styles.heading, LXW_BORDER_THIN);
  format_set_num_format(styles.text, "@");
  for (const Sheet& sheet : sheets) {
    lxw_worksheet* worksheet = workbook_add_worksheet(workbook, sheet.name.c_str());
    if (worksheet == nullptr)
      return absl::InternalError("cannot add the sheet " + Quoted(sheet.name));
    SetColumns(worksheet, sheet, styles);
    for (int row = 0; row < sheet.rows(); ++row) {
      for (int column = 0; column < sheet.width(row); ++column) {
        if (WriteCell(worksheet, row, column, sheet.at(row, column), styles) == LXW_NO_ERROR)
          continue;
        return absl::InvalidArgumentError(absl::StrCat(
            "sheet ", Quoted(sheet.name), ", row ", row + 1, ", column ", ColumnLetters(column),
            ": Excel holds at most 1,048,576 rows and 32,767 characters in a cell; export as CSV"));
      }
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::string> WriteXlsx(const std::vector<Sheet>& sheets) {
  // This version of the library writes only to a named file.
  std::error_code ignored;
  std::string folder = std::filesystem::temp_directory_path(ignored);
  std::string path = folder + "/rejig-XXXXXX";
  const int descriptor = mkstemp(path.data());
  if (descriptor < 0) return absl::ErrnoToStatus(errno, "cannot make a temporary file");
  close(descriptor);
  const absl::Cleanup remove = [&] { unlink(path.c_str()); };

  lxw_workbook_options options = {.tmpdir = folder.data()};
  lxw_workbook* workbook = workbook_new_opt(path.c_str(), &options);
  const absl::Status written = WriteSheets(workbook, sheets);
  const lxw_error closed = workbook_close(workbook);
  REJIG_RETURN_IF_ERROR(written);
  if (closed != LXW_NO_ERROR) return absl::InternalError(lxw_strerror(closed));
  return ReadFile(path);
}

}  // namespace rejig::sheets
