#include "server/store/sqlite_store.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/model/faults.h"
#include "engine/model/status_macros.h"
#include "server/store/sqlite_database.h"

namespace rejig {
namespace {

using Blob = SqliteDatabase::Blob;
using Row = SqliteDatabase::Row;

constexpr int kSchemaVersion = 1;
// "RJIG"
constexpr int kApplicationId = 0x524A4947;

// Blobs are protobuf messages. A later version migrates from this schema; it never edits it.
constexpr std::array kSchema = {
    "CREATE TABLE products (id TEXT NOT NULL, revision INTEGER NOT NULL, product BLOB NOT NULL,"
    " PRIMARY KEY (id, revision)) STRICT",
    "CREATE TABLE resources (id TEXT PRIMARY KEY, record BLOB NOT NULL) STRICT",
    "CREATE TABLE orders (id TEXT PRIMARY KEY, product_id TEXT NOT NULL,"
    " product_revision INTEGER NOT NULL, record BLOB NOT NULL) STRICT",
    "CREATE TABLE plans (order_id TEXT PRIMARY KEY, plan BLOB NOT NULL) STRICT",
    "CREATE TABLE events (floor_revision INTEGER PRIMARY KEY, unix_seconds INTEGER NOT NULL,"
    " event BLOB NOT NULL) STRICT",
    "CREATE TABLE receipts (request_id TEXT PRIMARY KEY, floor_revision INTEGER NOT NULL,"
    " fingerprint INTEGER NOT NULL, response BLOB NOT NULL) STRICT, WITHOUT ROWID",
    "CREATE TABLE floor (floor_revision INTEGER NOT NULL, settled_revision INTEGER NOT NULL) "
    "STRICT",
    "INSERT INTO floor VALUES (0, 0)",
    "PRAGMA application_id = 0x524A4947",
    "PRAGMA user_version = 1",
};

absl::Status Parse(absl::string_view bytes, google::protobuf::Message& message) {
  if (message.ParseFromArray(bytes.data(), static_cast<int>(bytes.size()))) return absl::OkStatus();
  return absl::DataLossError("the store holds a damaged " + message.GetTypeName());
}

// The kernel lets go of the lock when the process ends, however it ends.
class FolderLock {
 public:
  FolderLock() = default;
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock() {
    if (file_ >= 0) close(file_);
  }

  absl::Status Take(const std::string& folder) {
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    file_ = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (file_ < 0)
      return absl::FailedPreconditionError(error ? error.message() : std::strerror(errno));
    if (flock(file_, LOCK_EX | LOCK_NB) == 0) return absl::OkStatus();
    return absl::FailedPreconditionError(errno == EWOULDBLOCK ? "it is in use by another rejigd"
                                                              : std::strerror(errno));
  }

 private:
  int file_ = -1;
};

class SqliteStore : public Store {
 public:
  absl::Status OpenIn(const std::string& folder) {
    REJIG_RETURN_IF_ERROR(lock_.Take(folder));
    return Open(std::filesystem::absolute(folder) / "rejig.db");
  }

  absl::Status Open(const std::string& path) {
    REJIG_ASSIGN_OR_RETURN(db_, SqliteDatabase::Open(path));
    REJIG_ASSIGN_OR_RETURN(const int64_t tables,
                           db_->ReadInteger("SELECT count(*) FROM sqlite_schema"));
    REJIG_ASSIGN_OR_RETURN(const int64_t application, db_->ReadInteger("PRAGMA application_id"));
    REJIG_ASSIGN_OR_RETURN(const int64_t version, db_->ReadInteger("PRAGMA user_version"));
    if (tables > 0 && application != kApplicationId) {
      return absl::FailedPreconditionError("rejig.db is not a Rejig store");
    }
    if (version > kSchemaVersion) {
      return absl::FailedPreconditionError(absl::StrCat("the store has schema version ", version,
                                                        ", and this rejigd knows only up to ",
                                                        kSchemaVersion));
    }
    REJIG_RETURN_IF_ERROR(db_->Run("PRAGMA journal_mode = WAL"));
    // NORMAL can lose acknowledged commits when the power fails.
    REJIG_RETURN_IF_ERROR(db_->Run("PRAGMA synchronous = FULL"));
    if (tables > 0) return absl::OkStatus();
    return db_->InTransaction([&] {
      for (const char* statement : kSchema) REJIG_RETURN_IF_ERROR(db_->Run(statement));
      return absl::OkStatus();
    });
  }

  absl::StatusOr<Snapshot> Load() override {
    Snapshot snapshot;
    Change& floor = snapshot.floor;
    REJIG_ASSIGN_OR_RETURN(snapshot.settled_revision,
                           db_->ReadInteger("SELECT settled_revision FROM floor"));
    REJIG_ASSIGN_OR_RETURN(const int64_t revision,
                           db_->ReadInteger("SELECT floor_revision FROM floor"));
    floor.event.set_floor_revision(revision);
    REJIG_RETURN_IF_ERROR(
        db_->Run("SELECT revision, product FROM products WHERE (id, revision) IN"
                 " (SELECT id, max(revision) FROM products GROUP BY id"
                 "  UNION SELECT product_id, product_revision FROM orders)",
                 {}, [&](const Row& row) {
                   v1::Product product;
                   REJIG_RETURN_IF_ERROR(Parse(row.Bytes(1), product));
                   REJIG_ASSIGN_OR_RETURN(auto problem, Problem::Compile(std::move(product)));
                   floor.products.push_back({row.Integer(0), std::move(problem)});
                   return absl::OkStatus();
                 }));
    const auto into = [](auto& records) {
      return [&](const Row& row) {
        return Parse(row.Bytes(1), records[std::string(row.Bytes(0))].emplace());
      };
    };
    REJIG_RETURN_IF_ERROR(db_->Run("SELECT id, record FROM resources", {}, into(floor.resources)));
    REJIG_RETURN_IF_ERROR(db_->Run("SELECT id, record FROM orders", {}, into(floor.orders)));
    return snapshot;
  }

  absl::Status Commit(const Batch& batch) override {
    return db_->InTransaction([&] {
      if (batch.change != nullptr) REJIG_RETURN_IF_ERROR(Write(*batch.change));
      if (const Receipt* receipt = batch.receipt) {
        REJIG_RETURN_IF_ERROR(
            db_->Run("INSERT INTO receipts SELECT ?, floor_revision, ?, ? FROM floor",
                     {receipt->request_id, receipt->fingerprint, Blob{receipt->response}}));
      }
      if (batch.plan != nullptr) {
        REJIG_RETURN_IF_ERROR(
            db_->Run("REPLACE INTO plans VALUES (?, ?)",
                     {batch.plan->order_id(), Blob{batch.plan->SerializeAsString()}}));
      }
      return db_->Run("UPDATE floor SET settled_revision = ?", {batch.settled_revision});
    });
  }

  absl::StatusOr<std::optional<Receipt>> FindReceipt(const std::string& request_id) override {
    std::optional<Receipt> receipt;
    REJIG_RETURN_IF_ERROR(
        db_->Run("SELECT fingerprint, response FROM receipts WHERE request_id = ?", {request_id},
                 [&](const Row& row) {
                   receipt = {request_id, row.Integer(0), std::string(row.Bytes(1))};
                   return absl::OkStatus();
                 }));
    return receipt;
  }

  absl::StatusOr<std::optional<v1::Plan>> FindPlan(const std::string& order_id) override {
    std::optional<v1::Plan> plan;
    REJIG_RETURN_IF_ERROR(
        db_->Run("SELECT plan FROM plans WHERE order_id = ?", {order_id},
                 [&](const Row& row) { return Parse(row.Bytes(0), plan.emplace()); }));
    return plan;
  }

  absl::StatusOr<std::vector<v1::Event>> ReadEvents(int64_t first, int64_t last) override {
    std::vector<v1::Event> events;
    REJIG_RETURN_IF_ERROR(db_->Run(
        "SELECT event FROM events WHERE floor_revision BETWEEN ? AND ? ORDER BY floor_revision",
        {first, last}, [&](const Row& row) { return Parse(row.Bytes(0), events.emplace_back()); }));
    return events;
  }

 private:
  absl::Status Write(const Change& change) {
    const v1::Event& event = change.event;
    REJIG_RETURN_IF_ERROR(
        db_->Run("UPDATE floor SET floor_revision = ?", {event.floor_revision()}));
    REJIG_RETURN_IF_ERROR(db_->Run(
        "INSERT INTO events VALUES (?, ?, ?)",
        {event.floor_revision(), event.time().seconds(), Blob{event.SerializeAsString()}}));
    for (const ProductRevision& put : change.products) {
      REJIG_RETURN_IF_ERROR(
          db_->Run("INSERT INTO products VALUES (?, ?, ?)",
                   {put.id(), put.revision, Blob{put.problem->product().SerializeAsString()}}));
    }
    for (const std::string& id : change.deleted_products) {
      REJIG_RETURN_IF_ERROR(db_->Run("DELETE FROM products WHERE id = ?", {id}));
    }
    for (const auto& [id, record] : change.resources) {
      REJIG_RETURN_IF_ERROR(record ? db_->Run("REPLACE INTO resources VALUES (?, ?)",
                                              {id, Blob{record->SerializeAsString()}})
                                   : db_->Run("DELETE FROM resources WHERE id = ?", {id}));
    }
    for (const auto& [id, record] : change.orders) REJIG_RETURN_IF_ERROR(WriteOrder(id, record));
    return absl::OkStatus();
  }

  absl::Status WriteOrder(const std::string& id, const std::optional<OrderRecord>& record) {
    if (!record) {
      REJIG_RETURN_IF_ERROR(db_->Run("DELETE FROM plans WHERE order_id = ?", {id}));
      return db_->Run("DELETE FROM orders WHERE id = ?", {id});
    }
    const v1::Order& order = record->order();
    return db_->Run(
        "REPLACE INTO orders VALUES (?, ?, ?, ?)",
        {id, order.product_id(), order.product_revision(), Blob{record->SerializeAsString()}});
  }

  FolderLock lock_;
  std::unique_ptr<SqliteDatabase> db_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Store>> OpenSqliteStore(const std::string& folder) {
  auto store = std::make_unique<SqliteStore>();
  const absl::Status opened = store->OpenIn(folder);
  if (opened.ok()) return store;
  return absl::Status(opened.code(), absl::StrCat("cannot use the data folder ", Quoted(folder),
                                                  ": ", opened.message()));
}

absl::StatusOr<std::unique_ptr<Store>> OpenMemoryStore() {
  auto store = std::make_unique<SqliteStore>();
  REJIG_RETURN_IF_ERROR(store->Open(":memory:"));
  return store;
}

}  // namespace rejig
