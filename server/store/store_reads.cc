// The part of Store that reads.

#include <utility>

#include "absl/container/btree_set.h"
#include "engine/base/status_macros.h"
#include "server/store/rows.h"
#include "server/store/store.h"

namespace rejig {
namespace {

using Row = Database::Row;

absl::Status Parse(absl::string_view bytes, google::protobuf::Message& message) {
  if (message.ParseFromArray(bytes.data(), static_cast<int>(bytes.size()))) return absl::OkStatus();
  return absl::DataLossError("the store is damaged: it holds a broken " + message.GetTypeName());
}

// The message is in the table's last column.
template <typename Message>
absl::StatusOr<std::vector<Message>> ReadAll(Database& database, const char* table,
                                             const char* clauses, const Values& values) {
  const int last = static_cast<int>(TableNamed(table).columns.size()) - 1;
  std::vector<Message> messages;
  REJIG_RETURN_IF_ERROR(ReadRows(database, table, clauses, values, [&](const Row& row) {
    return Parse(row.Bytes(last), messages.emplace_back());
  }));
  return messages;
}

template <typename Message>
absl::StatusOr<std::optional<Message>> ReadOne(Database& database, const char* table,
                                               const char* clauses, const Values& values) {
  REJIG_ASSIGN_OR_RETURN(std::vector<Message> messages,
                         ReadAll<Message>(database, table, clauses, values));
  return messages.empty() ? std::nullopt : std::optional(std::move(messages[0]));
}

}  // namespace

absl::Status Store::Load() {
  Change& floor = snapshot_.floor;
  int rows = 0;
  REJIG_RETURN_IF_ERROR(
      db_->Run("SELECT commits, floor_revision, settled_revision, pruned_revision FROM floor", {},
               [&](const Row& row) {
                 ++rows;
                 commits_ = row.Integer(0);
                 floor.event.set_floor_revision(row.Integer(1));
                 snapshot_.settled_revision = row.Integer(2);
                 pruned_revision_ = row.Integer(3);
                 return absl::OkStatus();
               }));
  const int64_t newest = floor.event.floor_revision();
  REJIG_ASSIGN_OR_RETURN(const std::vector<v1::Event> last, ReadEvents(newest, newest + 1));
  if (rows != 1 || std::ssize(last) != (newest > pruned_revision_ ? 1 : 0)) {
    return absl::DataLossError(
        "the store is damaged: its event log does not end at its floor revision");
  }
  const auto into = [](auto& records, int column) {
    return [&records, column](const Row& row) {
      return Parse(row.Bytes(column), records[std::string(row.Bytes(0))].emplace());
    };
  };
  REJIG_RETURN_IF_ERROR(ReadRows(*db_, "resources", "", {}, into(floor.resources, 1)));
  REJIG_RETURN_IF_ERROR(ReadRows(*db_, "tokens", "", {}, into(floor.tokens, 1)));
  REJIG_RETURN_IF_ERROR(ReadRows(*db_, "step_times", "", {}, [&](const Row& row) {
    return Parse(row.Bytes(2),
                 floor.step_times[{std::string(row.Bytes(0)), std::string(row.Bytes(1))}]);
  }));
  REJIG_RETURN_IF_ERROR(ReadRows(*db_, "orders", "WHERE closed_revision > $1",
                                 {snapshot_.settled_revision}, into(floor.orders, 5)));
  for (const auto& [id, record] : floor.orders) REJIG_RETURN_IF_ERROR(FindPlan(id).status());
  return LoadProducts();
}

absl::Status Store::LoadProducts() {
  absl::btree_set<std::pair<std::string, int64_t>> wanted;
  REJIG_RETURN_IF_ERROR(
      db_->Run("SELECT id, max(revision) FROM products GROUP BY id", {}, [&](const Row& row) {
        wanted.emplace(row.Bytes(0), row.Integer(1));
        return absl::OkStatus();
      }));
  for (const auto& [id, record] : snapshot_.floor.orders)
    wanted.emplace(record->order().product_id(), record->order().product_revision());
  for (const auto& [id, revision] : wanted) {
    REJIG_ASSIGN_OR_RETURN(const StoredProduct stored, ReadProduct(id, revision));
    REJIG_ASSIGN_OR_RETURN(ProductRevision product, stored.Compile());
    snapshot_.floor.products.push_back(std::move(product));
  }
  return absl::OkStatus();
}

absl::StatusOr<StoredProduct> Store::ReadProduct(const std::string& id, int64_t revision) {
  std::optional<StoredProduct> found;
  REJIG_RETURN_IF_ERROR(ReadRows(*db_, "products", "WHERE id = $1 AND revision = $2",
                                 {id, revision}, [&](const Row& row) {
                                   found = {revision, row.Integer(2), std::string(row.Bytes(3))};
                                   return absl::OkStatus();
                                 }));
  if (!found) return absl::DataLossError("the store is damaged: an order's product is missing");
  return *std::move(found);
}

absl::StatusOr<ProductRevision> StoredProduct::Compile() const {
  v1::Product product;
  REJIG_RETURN_IF_ERROR(Parse(bytes, product));
  REJIG_ASSIGN_OR_RETURN(auto problem, Problem::Compile(std::move(product)));
  return ProductRevision{revision, std::move(problem), put_revision};
}

absl::StatusOr<std::optional<Receipt>> Store::FindReceipt(const std::string& request_id) {
  std::optional<Receipt> receipt;
  REJIG_RETURN_IF_ERROR(
      ReadRows(*db_, "receipts", "WHERE request_id = $1", {request_id}, [&](const Row& row) {
        receipt = {request_id, row.Integer(2), std::string(row.Bytes(3))};
        return absl::OkStatus();
      }));
  return receipt;
}

absl::StatusOr<std::optional<v1::Plan>> Store::FindPlan(const std::string& order_id) {
  return ReadOne<v1::Plan>(*db_, "plans", "WHERE order_id = $1", {order_id});
}

absl::StatusOr<std::optional<OrderRecord>> Store::FindOrder(const std::string& order_id) {
  return ReadOne<OrderRecord>(*db_, "orders", "WHERE id = $1", {order_id});
}

absl::StatusOr<std::vector<OrderRecord>> Store::ListOrders(const OrderFilter& filter) {
  if (filter.station_id.empty()) {
    return ReadAll<OrderRecord>(*db_, "orders",
                                "WHERE id >= $1 AND ($2 >> CAST(state AS "
                                "integer)) & 1 = 1 ORDER BY id LIMIT $3",
                                {filter.from, filter.states, filter.most});
  }
  return ReadAll<OrderRecord>(*db_, "orders",
                              "WHERE id >= $1 AND ($2 >> CAST(state AS "
                              "integer)) & 1 = 1 AND station_id = $4 ORDER BY id LIMIT $3",
                              {filter.from, filter.states, filter.most, filter.station_id});
}

absl::StatusOr<std::vector<std::string>> Store::SomeOrdersOf(const std::string& product_id) {
  std::vector<std::string> ids;
  REJIG_RETURN_IF_ERROR(db_->Run("SELECT id FROM orders WHERE product_id = $1 LIMIT 10",
                                 {product_id}, [&](const Row& row) {
                                   ids.emplace_back(row.Bytes(0));
                                   return absl::OkStatus();
                                 }));
  return ids;
}

absl::StatusOr<std::vector<v1::Event>> Store::ReadEvents(int64_t first, int64_t last) {
  return ReadAll<v1::Event>(*db_, "events",
                            "WHERE floor_revision BETWEEN $1 AND $2 ORDER BY floor_revision",
                            {first, last});
}

}  // namespace rejig
