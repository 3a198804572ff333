#ifndef REJIG_ENGINE_METHODS_ASSEMBLY_H_
#define REJIG_ENGINE_METHODS_ASSEMBLY_H_

#include <vector>

#include "engine/methods/method_run.h"
#include "engine/product/rules.h"

namespace rejig::methods {

// A unit being built forward, with the locating and interference conditions of `composite` kept up
// to date for every part.
class Assembly {
 public:
  explicit Assembly(const Rules& rules);

  const Permutation& permutation() const { return permutation_; }
  // The parts that are located, and whose predecessors are in place.
  const std::vector<int>& ready() const { return ready_; }
  bool IsClear(int part, int path) const { return obstructors_[first_path_[part] + path] == 0; }

  // Places a ready part, unless it would obstruct the last way in of a part still to come.
  bool TryToPlace(int part);
  // The parts in place, and then the others, which need not keep the rules.
  Permutation Completed(Random& random) const;

 private:
  // With a `change` of 1, counts the part as in the way of others; with -1, takes that back. False
  // if a part still to come is walled in.
  bool Obstruct(int part, int change);
  void Release(int part);

  const Rules& rules_;
  Permutation permutation_;
  std::vector<int> ready_;
  std::vector<char> placed_;
  std::vector<char> located_;
  // By part: its predecessors that are not in place, plus one while it is not located.
  std::vector<int> lacking_;
  std::vector<int> clear_paths_;
  // Offsets into the two lists below, which count by path and by group.
  std::vector<int> first_path_;
  std::vector<int> first_group_;
  std::vector<int> obstructors_;
  std::vector<int> missing_;
};

}  // namespace rejig::methods

#endif  // REJIG_ENGINE_METHODS_ASSEMBLY_H_
