#include "engine/methods/assembly.h"

#include <algorithm>

namespace rejig::methods {

static_assert(kKindsOfRule == 3, "Assembly counts what each part lacks");

Assembly::Assembly(const Rules& rules)
    : rules_(rules),
      placed_(rules.parts.size()),
      located_(rules.parts.size()),
      lacking_(rules.parts.size()),
      clear_paths_(rules.parts.size()),
      first_path_(rules.parts.size()),
      first_group_(rules.parts.size()) {
  for (const int part : rules.left) {
    const PartRules& own = rules.parts[part];
    lacking_[part] = static_cast<int>(own.after.size()) + (own.located_by.empty() ? 0 : 1);
    if (lacking_[part] == 0) ready_.push_back(part);
    clear_paths_[part] = static_cast<int>(own.paths.size());
    first_path_[part] = static_cast<int>(obstructors_.size());
    obstructors_.resize(obstructors_.size() + own.paths.size());
    first_group_[part] = static_cast<int>(missing_.size());
    for (const std::vector<int>& group : own.located_by)
      missing_.push_back(static_cast<int>(group.size()));
  }
}

bool Assembly::TryToPlace(int part) {
  if (!Obstruct(part, 1)) {
    Obstruct(part, -1);
    return false;
  }
  placed_[part] = 1;
  permutation_.push_back(part);
  *std::ranges::find(ready_, part) = ready_.back();
  ready_.pop_back();
  for (const int later : rules_.parts[part].before) Release(later);
  for (const auto [other, group] : rules_.parts[part].locates) {
    if (--missing_[first_group_[other] + group] > 0 || located_[other]) continue;
    located_[other] = 1;
    Release(other);
  }
  return true;
}

Permutation Assembly::Completed(Random& random) const {
  Permutation rest = rules_.left;
  std::erase_if(rest, [&](int part) { return placed_[part]; });
  random.Shuffle(rest);
  rest.insert(rest.begin(), permutation_.begin(), permutation_.end());
  return rest;
}

bool Assembly::Obstruct(int part, int change) {
  bool all_open = true;
  for (const auto [other, path] : rules_.parts[part].obstructs) {
    if (placed_[other]) continue;
    int& count = obstructors_[first_path_[other] + path];
    clear_paths_[other] += (count + change == 0) - (count == 0);
    count += change;
    all_open = all_open && clear_paths_[other] > 0;
  }
  return all_open;
}

void Assembly::Release(int part) {
  if (--lacking_[part] == 0) ready_.push_back(part);
}

}  // namespace rejig::methods
