#ifndef REJIG_SERVER_REPLAN_GROUPS_H_
#define REJIG_SERVER_REPLAN_GROUPS_H_

#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "server/floor/floor.h"

namespace rejig {

// Orders that have to be planned as one.
struct Group {
  // By rank.
  std::vector<std::string> order_ids;
  // Every resource that any of them could use; sorted.
  std::vector<std::string> resource_ids;
};

// Sorts orders into groups. Two orders belong together if both could use the same station, the same
// resource with a capacity or the same stock, or if one is the other's sub-assembly.
class Groups {
 public:
  Groups(const Floor& floor, std::vector<const OrderRecord*> orders);

  // The order must be one of those given.
  const Group& Of(const std::string& order_id) const { return groups_[by_order_.at(order_id)]; }

 private:
  std::vector<Group> groups_;
  absl::flat_hash_map<std::string, int> by_order_;
};

}  // namespace rejig

#endif  // REJIG_SERVER_REPLAN_GROUPS_H_
