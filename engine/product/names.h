#ifndef REJIG_ENGINE_PRODUCT_NAMES_H_
#define REJIG_ENGINE_PRODUCT_NAMES_H_

#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/string_view.h"
#include "engine/product/sequence.h"

namespace rejig {

// Gives each id a number, counting from 0 as the ids are first added.
class Names {
 public:
  int Add(const std::string& name) {
    const auto [entry, added] = indexes_.try_emplace(name, size());
    if (added) names_.push_back(name);
    return entry->second;
  }

  // kNone if it was never added.
  int Find(absl::string_view name) const {
    const auto entry = indexes_.find(name);
    return entry == indexes_.end() ? kNone : entry->second;
  }

  const std::string& operator[](int index) const { return names_[index]; }
  int size() const { return static_cast<int>(names_.size()); }

  std::vector<std::string> Of(const std::vector<int>& indexes) const {
    std::vector<std::string> names;
    names.reserve(indexes.size());
    for (const int index : indexes) names.push_back(names_[index]);
    return names;
  }

 private:
  std::vector<std::string> names_;
  absl::flat_hash_map<std::string, int> indexes_;
};

}  // namespace rejig

#endif  // REJIG_ENGINE_PRODUCT_NAMES_H_
