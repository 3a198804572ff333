#ifndef REJIG_SERVER_STORE_SCHEMA_H_
#define REJIG_SERVER_STORE_SCHEMA_H_

#include <cstdint>
#include <string>
#include <vector>

#include "server/store/database.h"

namespace rejig {

struct Column {
  const char* name;
  ColumnType type;
};

struct Table {
  const char* name;
  const char* primary_key;
  std::vector<Column> columns;
};

const std::vector<Table>& Tables();

// Whether the database holds a store. FAILED_PRECONDITION if that is from a newer version.
absl::StatusOr<bool> HasSchema(Database& database);
// Makes the tables, all empty. The caller provides the transaction.
absl::Status CreateSchema(Database& database);

}  // namespace rejig

#endif  // REJIG_SERVER_STORE_SCHEMA_H_
