#include "server/store/schema.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "engine/base/status_macros.h"

namespace rejig {

std::string Table::Key() const {
  std::string key;
  for (int i = 0; i < key_columns; ++i) absl::StrAppend(&key, i > 0 ? ", " : "", columns[i].name);
  return key;
}

const std::vector<Table>& Tables() {
  using enum ColumnType;
  // Blobs are protobuf messages, except for the pieces of files.
  static const std::vector<Table> kTables = {
      // One row. A writer counts its commits, and so notices any other writer.
      {"floor",
       0,
       {{"commits", kInteger},
        {"floor_revision", kInteger},
        {"settled_revision", kInteger},
        {"pruned_revision", kInteger}}},
      {"products",
       2,
       {{"id", kText}, {"revision", kInteger}, {"put_revision", kInteger}, {"product", kBlob}}},
      {"resources", 1, {{"id", kText}, {"record", kBlob}}},
      // closed_revision is the largest integer while the order is live.
      {"orders",
       1,
       {{"id", kText},
        {"product_id", kText},
        {"station_id", kText},
        {"state", kInteger},
        {"closed_revision", kInteger},
        {"record", kBlob}}},
      {"plans", 1, {{"order_id", kText}, {"plan", kBlob}}},
      {"step_times", 2, {{"product_id", kText}, {"part_id", kText}, {"record", kBlob}}, 2},
      {"files",
       1,
       {{"id", kText}, {"media_type", kText}, {"bytes", kInteger}, {"unused_since", kInteger}},
       2},
      {"file_pieces", 2, {{"file_id", kText}, {"number", kInteger}, {"piece", kBlob}}, 2},
      {"tokens", 1, {{"id", kText}, {"record", kBlob}}},
      {"events", 1, {{"floor_revision", kInteger}, {"unix_seconds", kInteger}, {"event", kBlob}}},
      {"receipts",
       1,
       {{"request_id", kText},
        {"floor_revision", kInteger},
        {"fingerprint", kInteger},
        {"response", kBlob}}}};
  return kTables;
}

const Table& TableNamed(absl::string_view name) {
  return *std::ranges::find_if(Tables(), [&](const Table& table) { return table.name == name; });
}

absl::StatusOr<int> ReadSchemaVersion(Database& database) {
  REJIG_ASSIGN_OR_RETURN(const int64_t version, database.ReadVersion());
  if (version <= kSchemaVersion) return static_cast<int>(version);
  return absl::FailedPreconditionError(absl::StrCat("the store has schema version ", version,
                                                    ", and this Rejig knows only up to ",
                                                    kSchemaVersion));
}

absl::Status CreateTable(Database& database, const Table& table, int version) {
  std::vector<std::string> lines;
  lines.reserve(table.columns.size() + 2);
  for (const Column& column : table.columns) {
    lines.push_back(absl::StrCat(column.name, " ", database.NameOf(column.type), " NOT NULL"));
  }
  if (table.has_checksum(version))
    lines.push_back(absl::StrCat("checksum ", database.NameOf(ColumnType::kInteger), " NOT NULL"));
  if (table.key_columns > 0) lines.push_back(absl::StrCat("PRIMARY KEY (", table.Key(), ")"));
  return database.Run(absl::StrCat("CREATE TABLE ", table.name, " (", absl::StrJoin(lines, ", "),
                                   ")", database.table_options()));
}

absl::Status CreateSchema(Database& database, int version) {
  for (const Table& table : Tables()) {
    if (table.since <= version) REJIG_RETURN_IF_ERROR(CreateTable(database, table, version));
  }
  for (const char* index :
       {"orders_by_closing ON orders (closed_revision)", "orders_by_product ON orders (product_id)",
        "orders_by_station ON orders (station_id, id)",
        "receipts_by_age ON receipts (floor_revision)"}) {
    REJIG_RETURN_IF_ERROR(database.Run(absl::StrCat("CREATE INDEX ", index)));
  }
  return database.WriteVersion(version);
}

}  // namespace rejig
