#ifndef REJIG_SERVER_STORE_STORE_H_
#define REJIG_SERVER_STORE_STORE_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "rejig/v1/event.pb.h"
#include "rejig/v1/plan.pb.h"
#include "server/floor/change.h"

namespace rejig {

// The answer to a change, kept under its request id.
struct Receipt {
  std::string request_id;
  // Of the request, so that an id used for something else is noticed.
  int64_t fingerprint = 0;
  std::string response;
};

// What one transaction writes. Every part may be absent.
struct Batch {
  const Change* change = nullptr;
  const Receipt* receipt = nullptr;
  // Replaces its order's plan.
  const v1::Plan* plan = nullptr;
  // Every change up to this floor revision has its settled plans.
  int64_t settled_revision = 0;
};

struct Snapshot {
  // The whole floor, as one change with the newest floor revision.
  Change floor;
  int64_t settled_revision = 0;
};

// Where the plant's state lives. One thread at a time.
class Store {
 public:
  virtual ~Store() = default;

  // Reads no history, so it does not slow with age.
  virtual absl::StatusOr<Snapshot> Load() = 0;
  // All or nothing. On OK it is durable.
  virtual absl::Status Commit(const Batch& batch) = 0;

  virtual absl::StatusOr<std::optional<Receipt>> FindReceipt(const std::string& request_id) = 0;
  virtual absl::StatusOr<std::optional<v1::Plan>> FindPlan(const std::string& order_id) = 0;
  // The events with floor revisions from `first` to `last`, oldest first.
  virtual absl::StatusOr<std::vector<v1::Event>> ReadEvents(int64_t first, int64_t last) = 0;
};

}  // namespace rejig

#endif  // REJIG_SERVER_STORE_STORE_H_
