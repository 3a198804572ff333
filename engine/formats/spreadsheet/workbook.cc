#include "engine/formats/spreadsheet/workbook.h"

#include "absl/strings/match.h"
#include "engine/base/status_macros.h"
#include "engine/formats/spreadsheet/workbook_readers.h"

namespace rejig::sheets {
namespace {

constexpr char kZipMark[] = "PK\x03\x04";
constexpr char kCompoundFileMark[] = "\xD0\xCF\x11\xE0";

absl::Status ReadByContent(absl::string_view bytes, WorkbookBuilder& builder) {
  if (absl::StartsWith(bytes, kCompoundFileMark)) return ReadXls(bytes, builder);
  REJIG_ASSIGN_OR_RETURN(XmlArchive archive, XmlArchive::Open(bytes));
  return archive.Has("content.xml") ? ReadOds(archive, builder) : ReadXlsx(archive, builder);
}

}  // namespace

bool IsWorkbook(absl::string_view bytes) {
  return absl::StartsWith(bytes, kZipMark) || absl::StartsWith(bytes, kCompoundFileMark);
}

SheetReading ReadWorkbook(const std::string& file, absl::string_view bytes,
                          const WorkbookOptions& options) {
  WorkbookBuilder builder(file, options);
  const absl::Status read = ReadByContent(bytes, builder);
  return read.ok() ? std::move(builder).Finish() : Unreadable(file, std::string(read.message()));
}

}  // namespace rejig::sheets
