#include "server/store/schema.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "engine/model/status_macros.h"

namespace rejig {
namespace {

// A later version migrates from this schema; it never edits it.
constexpr int kSchemaVersion = 1;

}  // namespace

const std::vector<Table>& Tables() {
  using enum ColumnType;
  // Blobs are protobuf messages.
  static const std::vector<Table> kTables = {
      // One row. A writer counts its commits, and so notices any other writer.
      {"floor",
       nullptr,
       {{"commits", kInteger},
        {"floor_revision", kInteger},
        {"settled_revision", kInteger},
        {"pruned_revision", kInteger}}},
      {"products",
       "id, revision",
       {{"id", kText}, {"revision", kInteger}, {"put_revision", kInteger}, {"product", kBlob}}},
      {"resources", "id", {{"id", kText}, {"record", kBlob}}},
      // closed_revision is the largest integer while the order is live.
      {"orders",
       "id",
       {{"id", kText},
        {"product_id", kText},
        {"station_id", kText},
        {"state", kInteger},
        {"closed_revision", kInteger},
        {"record", kBlob}}},
      {"plans", "order_id", {{"order_id", kText}, {"plan", kBlob}}},
      {"tokens", "id", {{"id", kText}, {"record", kBlob}}},
      {"events",
       "floor_revision",
       {{"floor_revision", kInteger}, {"unix_seconds", kInteger}, {"event", kBlob}}},
      {"receipts",
       "request_id",
       {{"request_id", kText},
        {"floor_revision", kInteger},
        {"fingerprint", kInteger},
        {"response", kBlob}}}};
  return kTables;
}

absl::StatusOr<bool> HasSchema(Database& database) {
  REJIG_ASSIGN_OR_RETURN(const int64_t version, database.ReadVersion());
  if (version <= kSchemaVersion) return version > 0;
  return absl::FailedPreconditionError(absl::StrCat("the store has schema version ", version,
                                                    ", and this Rejig knows only up to ",
                                                    kSchemaVersion));
}

absl::Status CreateSchema(Database& database) {
  for (const Table& table : Tables()) {
    std::vector<std::string> lines;
    lines.reserve(table.columns.size() + 1);
    for (const Column& column : table.columns) {
      lines.push_back(absl::StrCat(column.name, " ", database.NameOf(column.type), " NOT NULL"));
    }
    if (table.primary_key != nullptr)
      lines.push_back(absl::StrCat("PRIMARY KEY (", table.primary_key, ")"));
    const std::string sql = absl::StrCat("CREATE TABLE ", table.name, " (",
                                         absl::StrJoin(lines, ", "), ")", database.table_options());
    REJIG_RETURN_IF_ERROR(database.Run(sql));
  }
  for (const char* index :
       {"orders_by_closing ON orders (closed_revision)", "orders_by_product ON orders (product_id)",
        "orders_by_station ON orders (station_id, id)",
        "receipts_by_age ON receipts (floor_revision)"}) {
    REJIG_RETURN_IF_ERROR(database.Run(absl::StrCat("CREATE INDEX ", index)));
  }
  return database.WriteVersion(kSchemaVersion);
}

}  // namespace rejig
