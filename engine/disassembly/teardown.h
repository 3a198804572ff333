#ifndef REJIG_ENGINE_DISASSEMBLY_TEARDOWN_H_
#define REJIG_ENGINE_DISASSEMBLY_TEARDOWN_H_

#include <vector>

#include "engine/product/rules.h"

namespace rejig {

// A finished unit being taken apart, with counters that say at once what can come off.
class Teardown {
 public:
  explicit Teardown(const Rules& rules);

  bool Holds(int part) const { return held_[part] != 0; }
  int size() const { return size_; }
  // Whether nothing that has to follow the part is still on, and one of its paths is clear.
  bool IsLoose(int part) const {
    return Holds(part) && followers_[part] == 0 && clear_paths_[part] > 0;
  }
  bool IsClear(int part, int path) const { return obstructors_[first_path_[part] + path] == 0; }
  // Whether the part is in a whole locating group of a part that is still on.
  bool Locates(int part) const;

  // Takes the part off, loose or not, and appends the parts that this loosens. False if it leaves
  // some part with no whole locating group.
  bool Remove(int part, std::vector<int>& loosened);
  // Undoes Remove.
  void PutBack(int part);

 private:
  const Rules& rules_;
  int size_;
  std::vector<char> held_;
  std::vector<int> followers_;
  std::vector<int> clear_paths_;
  std::vector<int> whole_groups_;
  // Offsets into the two lists below, which count by path and by group.
  std::vector<int> first_path_;
  std::vector<int> first_group_;
  std::vector<int> obstructors_;
  std::vector<int> missing_;
};

}  // namespace rejig

#endif  // REJIG_ENGINE_DISASSEMBLY_TEARDOWN_H_
