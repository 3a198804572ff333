#include "server/store/rows.h"

#include <endian.h>
#include <zlib.h>

#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"

namespace rejig {
namespace {

absl::Status WriteRow(Database& database, const Table& table, Values values,
                      const std::string& on_conflict) {
  values.emplace_back(ChecksumOf(values));
  return database.Run(absl::StrCat("INSERT INTO ", table.name, " VALUES (",
                                   Placeholders(1, values.size()), ")", on_conflict),
                      values);
}

}  // namespace

Values ValuesOf(const Table& table, const Database::Row& row) {
  Values values(table.columns.size());
  for (int i = 0; i < std::ssize(values); ++i) {
    const ColumnType type = table.columns[i].type;
    if (type == ColumnType::kInteger) values[i] = row.Integer(i);
    if (type == ColumnType::kText) values[i] = row.Bytes(i);
    if (type == ColumnType::kBlob) values[i] = Database::Blob{row.Bytes(i)};
  }
  return values;
}

int64_t ChecksumOf(const Values& values) {
  uLong sum = 0;
  const auto add_integer = [&](uint64_t integer) {
    integer = htole64(integer);
    sum = crc32_z(sum, reinterpret_cast<const Bytef*>(&integer), sizeof integer);
  };
  const auto add_bytes = [&](absl::string_view bytes) {
    add_integer(bytes.size());
    // Given a null pointer, zlib would start the sum afresh.
    if (!bytes.empty())
      sum = crc32_z(sum, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
  };
  for (const Database::Value& value : values) {
    if (const auto* integer = std::get_if<int64_t>(&value)) add_integer(*integer);
    if (const auto* text = std::get_if<absl::string_view>(&value)) add_bytes(*text);
    if (const auto* blob = std::get_if<Database::Blob>(&value)) add_bytes(blob->bytes);
  }
  return static_cast<int64_t>(sum);
}

std::string Placeholders(size_t first, size_t count) {
  std::string text;
  for (size_t i = 0; i < count; ++i) absl::StrAppend(&text, i > 0 ? ", $" : "$", first + i);
  return text;
}

absl::Status InsertRow(Database& database, absl::string_view table, Values values) {
  return WriteRow(database, TableNamed(table), std::move(values), "");
}

absl::Status PutRow(Database& database, absl::string_view table, Values values) {
  const Table& layout = TableNamed(table);
  std::string update =
      absl::StrCat(" ON CONFLICT (", layout.Key(), ") DO UPDATE SET checksum = excluded.checksum");
  for (size_t i = layout.key_columns; i < layout.columns.size(); ++i)
    absl::StrAppend(&update, ", ", layout.columns[i].name, " = excluded.", layout.columns[i].name);
  return WriteRow(database, layout, std::move(values), update);
}

absl::Status ReadRows(Database& database, absl::string_view table, absl::string_view clauses,
                      const Values& values, const Database::OnRow& on_row) {
  const Table& layout = TableNamed(table);
  return database.Run(
      absl::StrCat("SELECT * FROM ", table, " ", clauses), values, [&](const Database::Row& row) {
        if (ChecksumOf(ValuesOf(layout, row)) ==
            row.Integer(static_cast<int>(layout.columns.size())))
          return on_row(row);
        const std::string key = layout.columns[0].type == ColumnType::kInteger
                                    ? absl::StrCat(row.Integer(0))
                                    : Quoted(row.Bytes(0));
        return absl::DataLossError(absl::StrCat("the store is damaged: record ", key, " of its ",
                                                table, " does not match its checksum"));
      });
}

}  // namespace rejig
