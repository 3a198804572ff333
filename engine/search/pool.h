#ifndef REJIG_ENGINE_SEARCH_POOL_H_
#define REJIG_ENGINE_SEARCH_POOL_H_

#include <vector>

#include "engine/product/sequence.h"
#include "engine/search/incumbent.h"

namespace rejig {

// A population, best first, that keeps its members apart.
class Pool {
 public:
  // Sequences that differ in fewer than `spacing` predecessors count as one, and the better stays.
  // If the pool grows past `capacity`, its worst member goes.
  void Admit(Individual newcomer, int capacity, int spacing);

  const std::vector<Individual>& members() const { return members_; }
  const Individual& best() const { return members_.front(); }

 private:
  std::vector<Individual> members_;
};

}  // namespace rejig

#endif  // REJIG_ENGINE_SEARCH_POOL_H_
