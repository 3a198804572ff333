#include "engine/disassembly/teardown.h"

#include <algorithm>

namespace rejig {

static_assert(kKindsOfRule == 3, "Teardown counts what keeps each part on");

Teardown::Teardown(const Rules& rules)
    : rules_(rules),
      size_(static_cast<int>(rules.left.size())),
      held_(rules.parts.size()),
      followers_(rules.parts.size()),
      clear_paths_(rules.parts.size()),
      whole_groups_(rules.parts.size()),
      first_path_(rules.parts.size()),
      first_group_(rules.parts.size()) {
  for (const int part : rules.left) {
    const PartRules& own = rules.parts[part];
    held_[part] = 1;
    followers_[part] = static_cast<int>(own.before.size());
    first_path_[part] = static_cast<int>(obstructors_.size());
    for (const Path& path : own.paths) {
      obstructors_.push_back(static_cast<int>(path.obstructors.size()));
      clear_paths_[part] += path.obstructors.empty();
    }
    whole_groups_[part] = static_cast<int>(own.located_by.size());
    first_group_[part] = static_cast<int>(missing_.size());
    missing_.resize(missing_.size() + own.located_by.size());
  }
}

bool Teardown::Locates(int part) const {
  return std::ranges::any_of(rules_.parts[part].locates, [&](Mention group) {
    return Holds(group.part) && missing_[first_group_[group.part] + group.index] == 0;
  });
}

bool Teardown::Remove(int part, std::vector<int>& loosened) {
  const PartRules& own = rules_.parts[part];
  bool all_located = true;
  // This comes before the part counts as off, so that a group that includes the part itself cannot
  // locate it.
  for (const auto [other, group] : own.locates) {
    if (missing_[first_group_[other] + group]++ == 0 && --whole_groups_[other] == 0) {
      all_located = all_located && !Holds(other);
    }
  }
  held_[part] = 0;
  --size_;
  for (const int other : own.after) {
    if (--followers_[other] == 0 && IsLoose(other)) loosened.push_back(other);
  }
  for (const auto [other, path] : own.obstructs) {
    if (--obstructors_[first_path_[other] + path] == 0 && ++clear_paths_[other] == 1 &&
        IsLoose(other)) {
      loosened.push_back(other);
    }
  }
  return all_located;
}

void Teardown::PutBack(int part) {
  const PartRules& own = rules_.parts[part];
  held_[part] = 1;
  ++size_;
  for (const int other : own.after) ++followers_[other];
  for (const auto [other, path] : own.obstructs) {
    if (obstructors_[first_path_[other] + path]++ == 0) --clear_paths_[other];
  }
  for (const auto [other, group] : own.locates) {
    if (--missing_[first_group_[other] + group] == 0) ++whole_groups_[other];
  }
}

}  // namespace rejig
