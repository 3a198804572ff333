#include "engine/search/pool.h"

#include <algorithm>
#include <utility>

#include "engine/search/distance.h"

namespace rejig {

void Pool::Admit(Individual newcomer, int capacity, int spacing) {
  const auto is_close = [&](const Individual& member) {
    return Distance(member.sequence, newcomer.sequence) < spacing;
  };
  // The newcomer ranks ahead of members of equal cost, so the population can drift across a
  // plateau.
  const auto rank =
      std::ranges::lower_bound(members_, newcomer.cost, {}, &Individual::cost) - members_.begin();
  if (rank >= capacity || std::any_of(members_.begin(), members_.begin() + rank, is_close)) {
    return;
  }
  members_.erase(std::remove_if(members_.begin() + rank, members_.end(), is_close), members_.end());
  members_.insert(members_.begin() + rank, std::move(newcomer));
  if (std::ssize(members_) > capacity) members_.resize(capacity);
}

}  // namespace rejig
