#ifndef REJIG_SERVER_STORE_STORE_H_
#define REJIG_SERVER_STORE_STORE_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "rejig/v1/event.pb.h"
#include "rejig/v1/plan.pb.h"
#include "server/floor/change.h"
#include "server/store/database.h"

namespace rejig {

// The answer to a change, kept under its request id.
struct Receipt {
  std::string request_id;
  // A hash of the request, so that an id used for another request is noticed.
  int64_t fingerprint = 0;
  std::string response;
};

// An order's Plan, serialized.
struct PlanBytes {
  absl::string_view order_id;
  absl::string_view bytes;
};

// What one transaction writes. Every part may be absent.
struct Batch {
  const Change* change = nullptr;
  // Only with a change.
  const Receipt* receipt = nullptr;
  // Each replaces its order's plan.
  std::vector<PlanBytes> plans;
  // Every change up to this floor revision has its settled plans.
  int64_t settled_revision = 0;
};

struct Snapshot {
  // The floor, as one change with the newest floor revision. Closed orders whose plans have settled
  // are left out.
  Change floor;
  int64_t settled_revision = 0;
};

// A revision of a product as it is stored. Compiling it takes long, and needs nothing of the store.
struct StoredProduct {
  int64_t revision = 0;
  int64_t put_revision = 0;
  std::string bytes;

  absl::StatusOr<ProductRevision> Compile() const;
};

struct OrderFilter {
  // The least id.
  std::string from;
  // Empty: any.
  std::string station_id;
  // Bit n stands for the state numbered n.
  int64_t states = -1;
  int most = 0;
};

// A stored file, without its content.
struct FileHead {
  static constexpr int64_t kInUse = -1;

  std::string id;
  std::string media_type;
  int64_t bytes = 0;
  // Unix seconds, or kInUse.
  int64_t unused_since = 0;
};

// Where the plant's state lives, in any Database. One thread at a time.
class Store {
 public:
  // Makes the tables if there are none, migrates older ones, and fences off any earlier writer. A
  // store that is damaged, foreign or from a newer version is refused untouched.
  static absl::StatusOr<std::unique_ptr<Store>> Open(std::unique_ptr<Database> database);

  // The floor as Open found it. Take it only once. It holds no history, so it does not grow with
  // age.
  Snapshot TakeSnapshot() { return std::move(snapshot_); }

  // Whether Open made the tables.
  bool is_new() const { return is_new_; }
  // A number that is higher than that of anyone who opened the store before.
  int64_t term() const { return term_; }

  // All or nothing. On OK it is durable. UNAVAILABLE if it fails, or another has opened the store
  // since.
  absl::Status Commit(const Batch& batch);
  // OK while nobody else has opened the store. It also keeps the connection from timing out.
  absl::Status CheckHeld();

  // Deletes some of the settled events from before `time`, with their receipts. Says whether more
  // may be left.
  absl::StatusOr<bool> Prune(absl::Time time);
  // Events up to this one are gone.
  int64_t pruned_revision() const { return pruned_revision_; }

  absl::StatusOr<std::optional<Receipt>> FindReceipt(const std::string& request_id);
  absl::StatusOr<std::optional<v1::Plan>> FindPlan(const std::string& order_id);
  absl::StatusOr<std::optional<OrderRecord>> FindOrder(const std::string& order_id);
  // DATA_LOSS if it is missing.
  absl::StatusOr<StoredProduct> ReadProduct(const std::string& id, int64_t revision);
  // By id.
  absl::StatusOr<std::vector<OrderRecord>> ListOrders(const OrderFilter& filter);
  // The ids of up to ten orders of the product.
  absl::StatusOr<std::vector<std::string>> SomeOrdersOf(const std::string& product_id);
  // The events with floor revisions from `first` to `last`, oldest first.
  absl::StatusOr<std::vector<v1::Event>> ReadEvents(int64_t first, int64_t last);

  // A file is written as its head and then its pieces, from number 0 on, and is deleted in reverse.
  // Each call is a transaction of its own, so a file may lack its last pieces.
  absl::Status PutFileHeads(const std::vector<FileHead>& heads);
  absl::Status PutFilePiece(const std::string& id, int64_t number, absl::string_view piece);
  // Deletes the file's last few pieces, and its head once no piece is left.
  absl::Status DeleteSomeOfFile(const std::string& id);
  absl::StatusOr<std::vector<FileHead>> ListFiles();
  absl::StatusOr<std::optional<FileHead>> FindFile(const std::string& id);
  // The size of all the other files together.
  absl::StatusOr<int64_t> BytesOfFilesBut(const std::string& id);
  absl::StatusOr<int64_t> CountFilePieces(const std::string& id);
  // Appends nothing if there is no such piece.
  absl::Status AppendFilePiece(const std::string& id, int64_t number, std::string& content);

 private:
  explicit Store(std::unique_ptr<Database> database) : db_(std::move(database)) {}

  absl::Status Load();
  absl::Status LoadProducts();
  absl::Status Fenced(const std::function<absl::Status()>& write);
  absl::Status Write(const Change& change);
  absl::Status WriteOrder(const std::string& id, const std::optional<OrderRecord>& record);

  const std::unique_ptr<Database> db_;
  Snapshot snapshot_;
  bool is_new_ = false;
  int64_t commits_ = 0;
  int64_t term_ = 0;
  int64_t pruned_revision_ = 0;
};

}  // namespace rejig

#endif  // REJIG_SERVER_STORE_STORE_H_
