#include "server/store/migration.h"

#include <deque>
#include <string>

#include "absl/strings/str_cat.h"
#include "engine/base/status_macros.h"
#include "server/store/rows.h"
#include "server/store/schema.h"

namespace rejig {
namespace {

// A statement for each row would take minutes on a year's events across a network.
constexpr int kRowsAtOnce = 250;

// The keys and checksums of some rows, one row after another.
struct Page {
  Values values;
  // What the text among the values points into.
  std::deque<std::string> texts;
};

absl::Status ReadPage(Database& database, const Table& table, const Values& after, Page& page) {
  const std::string where = after.empty() ? ""
                                          : absl::StrCat(" WHERE (", table.Key(), ") > (",
                                                         Placeholders(1, after.size()), ")");
  return database.Run(
      absl::StrCat("SELECT * FROM ", table.name, where, " ORDER BY ", table.Key(), " LIMIT ",
                   kRowsAtOnce),
      after, [&](const Database::Row& row) {
        const Values values = ValuesOf(table, row);
        for (int i = 0; i < table.key_columns; ++i) {
          const auto* text = std::get_if<absl::string_view>(&values[i]);
          page.values.push_back(text != nullptr ? Database::Value(page.texts.emplace_back(*text))
                                                : values[i]);
        }
        page.values.emplace_back(ChecksumOf(values));
        return absl::OkStatus();
      });
}

absl::Status WriteChecksums(Database& database, const Table& table, const Page& page) {
  const size_t width = table.key_columns + 1;
  // Both databases call the columns of a list column1, column2 and so on.
  std::string sql =
      absl::StrCat("UPDATE ", table.name, " SET checksum = sums.column", width, " FROM (VALUES ");
  for (size_t first = 0; first < page.values.size(); first += width)
    absl::StrAppend(&sql, first > 0 ? ", (" : "(", Placeholders(first + 1, width), ")");
  absl::StrAppend(&sql, ") AS sums");
  for (int i = 0; i < table.key_columns; ++i)
    absl::StrAppend(&sql, i > 0 ? " AND " : " WHERE ", table.columns[i].name, " = sums.column",
                    i + 1);
  return database.Run(sql, page.values);
}

absl::Status AddChecksums(Database& database, const Table& table) {
  REJIG_RETURN_IF_ERROR(
      database.Run(absl::StrCat("ALTER TABLE ", table.name, " ADD COLUMN checksum ",
                                database.NameOf(ColumnType::kInteger), " NOT NULL DEFAULT 0")));
  Page last;
  for (Values after;;) {
    Page page;
    REJIG_RETURN_IF_ERROR(ReadPage(database, table, after, page));
    if (page.values.empty()) return absl::OkStatus();
    REJIG_RETURN_IF_ERROR(WriteChecksums(database, table, page));
    last = std::move(page);
    after.assign(last.values.end() - table.key_columns - 1, last.values.end() - 1);
  }
}

}  // namespace

absl::Status Migrate(Database& database, int version) {
  if (version == kSchemaVersion) return absl::OkStatus();
  for (const Table& table : Tables()) {
    if (table.since > version) {
      REJIG_RETURN_IF_ERROR(CreateTable(database, table));
    } else if (table.has_checksum() && !table.has_checksum(version)) {
      REJIG_RETURN_IF_ERROR(AddChecksums(database, table));
    }
  }
  return database.WriteVersion(kSchemaVersion);
}

}  // namespace rejig
