#include "engine/formats/import/import.h"

#include <deque>
#include <utility>

#include "absl/algorithm/container.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "engine/formats/files.h"
#include "engine/formats/import/models.h"
#include "engine/formats/import/parts.h"
#include "engine/formats/import/source.h"
#include "engine/formats/reading_limits.h"
#include "engine/formats/spreadsheet/csv.h"
#include "engine/formats/spreadsheet/xlsx.h"
#include "engine/formats/text.h"
#include "engine/model/faults.h"
#include "engine/model/limits.h"
#include "engine/model/validate.h"

namespace rejig {
namespace sheets {
namespace {

constexpr size_t kMaxSheets = 1000;

// By content, as a CSV file is often called .xls.
SheetReading ReadSpreadsheet(const NamedFile& file, const ImportOptions& options,
                             size_t max_bytes) {
  const absl::string_view bytes = file.bytes;
  const auto refuse = [&](std::string cause) { return Unreadable(file.name, std::move(cause)); };
  if (bytes.size() > kMaxModelBytes) return refuse(TooLarge("the file"));
  if (absl::StartsWith(bytes, "PK\x03\x04")) return ReadXlsx(file.name, bytes, max_bytes);
  if (absl::StartsWith(bytes, "\xD0\xCF\x11\xE0")) {
    return refuse("an old .xls workbook, or one with a password; save it as .xlsx with none");
  }
  if (absl::StartsWith(bytes, "ISO-10303-21"))
    return refuse("STEP files are read by `rejig import` alone");
  if (Extension(file.name) == "xlsx" && !bytes.empty())
    return refuse("not an .xlsx workbook, whatever its name");
  if (MarkedEncoding(bytes).empty() && absl::c_count(bytes.substr(0, 4096), '\0') > 16) {
    return refuse("neither text nor an .xlsx workbook");
  }
  return ReadCsv(file.name, bytes, {.encoding = options.encoding, .is_heading = IsKnownHeading});
}

// Merges the models at once, and gives the sheets of the other files.
std::vector<Sheet> OpenFiles(const std::vector<NamedFile>& files, Draft& draft) {
  Findings& findings = draft.findings();
  std::vector<Sheet> sheets;
  size_t bytes = 0;
  for (const NamedFile& file : files) {
    if (findings.stopped()) break;
    if (IsModel(file)) {
      MergeModel(file, draft);
      continue;
    }
    SheetReading reading = ReadSpreadsheet(file, draft.options(), kMaxSheetBytes - bytes);
    for (const v1::Fault& fault : reading.faults) findings.Fault(fault.place(), fault.cause());
    for (const v1::Fault& warning : reading.warnings)
      findings.Warn(warning.place(), warning.cause());
    std::erase_if(reading.sheets, [](const Sheet& sheet) { return sheet.rows() == 0; });
    if (reading.sheets.empty() && reading.faults.empty())
      findings.Fault(file.name, "the file is empty");
    for (Sheet& sheet : reading.sheets) {
      bytes += sheet.bytes();
      sheets.push_back(std::move(sheet));
    }
    if (bytes > kMaxSheetBytes || sheets.size() > kMaxSheets) {
      findings.Stop(file.name, absl::StrCat("past the limit of ", kMaxSheets, " sheets and ",
                                            kMaxSheetBytes >> 20, " MiB of cells in one import"));
    }
  }
  return sheets;
}

void ReadKind(const Kind& kind, const std::vector<Source>& sources, Draft& draft) {
  std::deque<std::pair<const Source*, Table>> tables;
  std::vector<Source> matrices;
  for (const Source& source : sources) {
    if (source.kind != &kind) continue;
    if (source.heading_row) {
      tables.emplace_back(&source, Table(*source.sheet, *source.heading_row, kind.columns, draft));
      if (&kind == &kPartsKind) DeclareParts(tables.back().second, draft);
    } else {
      matrices.push_back(source);
    }
  }
  for (const auto& [source, table] : tables) {
    if (!draft.findings().stopped()) kind.read_table(*source, table, draft);
  }
  if (!matrices.empty() && !draft.findings().stopped()) kind.read_matrices(matrices, draft);
}

// A spreadsheet's user has never seen "parts[3]".
std::string PlaceInFiles(absl::string_view place, const Draft& draft) {
  absl::string_view rest = place;
  int index = 0;
  if (absl::ConsumePrefix(&rest, "parts[") &&
      absl::SimpleAtoi(rest.substr(0, rest.find(']')), &index)) {
    return absl::StrCat(draft.Origin(index), absl::StrContains(rest, '.') ? ", " : "",
                        rest.substr(std::min(rest.find(']') + 2, rest.size())));
  }
  return std::string(place);
}

void CheckOptions(const ImportOptions& options, Findings& findings) {
  const std::string& mark = options.decimal_mark;
  if (!mark.empty() && mark != "point" && mark != "comma") {
    findings.Stop("", "the decimal mark is \"point\" or \"comma\", not " + Quoted(mark));
  }
  for (const std::string& kind : options.transposed) {
    if (absl::c_linear_search(TransposableKinds(), kind)) continue;
    findings.Stop("", absl::StrCat("cannot transpose ", Quoted(kind), "; choose from ",
                                   QuotedList(TransposableKinds())));
  }
}

}  // namespace
}  // namespace sheets

std::vector<std::string> TransposableKinds() {
  return {"precedence", "interference", "changeovers", "transports", "stations", "all"};
}

Import ImportProduct(const std::vector<NamedFile>& files, const ImportOptions& options) {
  Import import;
  sheets::Draft draft(options, import);
  sheets::Findings& findings = draft.findings();
  sheets::CheckOptions(options, findings);
  const std::vector<sheets::Sheet> sheets = sheets::OpenFiles(files, draft);
  // The parts of a file that could not be opened would all be reported as unknown.
  if (!import.faults.empty()) return import;
  const std::vector<sheets::Source> sources = sheets::Recognise(sheets, findings);
  for (const sheets::Kind* kind : sheets::Kinds()) sheets::ReadKind(*kind, sources, draft);

  v1::Product& product = import.product;
  if (!options.product_id.empty()) product.set_id(ValidUtf8(options.product_id));
  if (product.id().empty()) product.set_id(options.default_product_id);
  if (product.id().empty() && !files.empty()) product.set_id(Stem(files[0].name));
  const bool no_product =
      product.parts().empty() && !(import.faults.empty() && import.resources.empty());
  if (findings.stopped() || no_product) return import;
  for (const v1::Fault& fault : FindFaults(product)) {
    findings.Fault(sheets::PlaceInFiles(fault.place(), draft), fault.cause());
  }
  return import;
}

}  // namespace rejig
