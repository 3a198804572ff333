#include "engine/product/rules.h"

#include <algorithm>
#include <string>
#include <utility>

#include "engine/base/bits.h"

namespace rejig {
namespace {

using Ids = google::protobuf::RepeatedPtrField<std::string>;

void AppendKnown(const Ids& ids, const Names& names, std::vector<int>& indexes) {
  for (const std::string& id : ids) {
    if (const int index = names.Find(id); index != kNone) indexes.push_back(index);
  }
  std::ranges::sort(indexes);
  indexes.erase(std::unique(indexes.begin(), indexes.end()), indexes.end());
}

std::vector<Path> ReadPaths(const v1::Part& part, int index, const Vocabulary& vocabulary) {
  std::vector<int> directions;
  AppendKnown(part.directions(), vocabulary.directions, directions);
  if (directions.empty()) {
    for (int d = 0; d < vocabulary.directions.size(); ++d) directions.push_back(d);
  }
  std::vector<Path> paths;
  paths.reserve(directions.size());
  for (const int direction : directions) paths.push_back({.direction = direction});
  for (const v1::Obstruction& obstruction : part.obstructions()) {
    const int direction = vocabulary.directions.Find(obstruction.direction());
    const auto path = std::ranges::find(paths, direction, &Path::direction);
    if (path == paths.end()) continue;
    AppendKnown(obstruction.parts(), vocabulary.parts, path->obstructors);
    std::erase(path->obstructors, index);
  }
  return paths;
}

std::vector<int> Without(const std::vector<int>& parts, const std::vector<char>& placed) {
  std::vector<int> rest;
  rest.reserve(parts.size());
  for (const int part : parts) {
    if (!placed[part]) rest.push_back(part);
  }
  return rest;
}

PartRules PartRulesLeft(const PartRules& rules, const std::vector<char>& placed) {
  PartRules left{.after = Without(rules.after, placed)};
  left.paths.reserve(rules.paths.size());
  for (const Path& path : rules.paths) {
    if (path.IsClear([&](int part) { return placed[part]; })) {
      left.paths.push_back(path);
    }
  }
  for (const std::vector<int>& group : rules.located_by) {
    left.located_by.push_back(Without(group, placed));
    if (left.located_by.back().empty()) {
      left.located_by.clear();
      break;
    }
  }
  return left;
}

void IndexPrecedence(Rules& rules) {
  for (const int part : rules.left) rules.parts[part].before.clear();
  for (const int part : rules.left) {
    for (const int earlier : rules.parts[part].after) rules.parts[earlier].before.push_back(part);
  }
}

// Files often list the whole transitive closure, which every move would then have to walk.
void DropImpliedPrecedence(Rules& rules) {
  if (std::ranges::all_of(rules.parts, [](const PartRules& p) { return p.after.size() < 2; })) {
    return;
  }
  IndexPrecedence(rules);
  const size_t words = WordsFor(static_cast<int>(rules.parts.size()));
  std::vector<Word> ancestors(rules.parts.size() * words);
  for (const int part : SortedByPrecedence(rules)) {
    Word* own = &ancestors[part * words];
    std::vector<int>& after = rules.parts[part].after;
    for (const int earlier : after) {
      if (HasBit(own, earlier)) continue;
      for (size_t w = 0; w < words; ++w) own[w] |= ancestors[earlier * words + w];
    }
    std::erase_if(after, [&](int earlier) { return HasBit(own, earlier); });
    for (const int earlier : after) SetBit(own, earlier);
  }
}

}  // namespace

Rules ReadRules(const v1::Product& product, const Vocabulary& vocabulary) {
  Rules rules;
  for (const v1::Part& part : product.parts()) {
    const int index = vocabulary.parts.Find(part.id());
    if (index < static_cast<int>(rules.parts.size())) continue;  // A repeated id.
    rules.left.push_back(index);
    PartRules& own = rules.parts.emplace_back();
    AppendKnown(part.after(), vocabulary.parts, own.after);
    own.paths = ReadPaths(part, index, vocabulary);
    for (const v1::LocatingGroup& group : part.located_by()) {
      AppendKnown(group.parts(), vocabulary.parts, own.located_by.emplace_back());
    }
  }
  for (const v1::Hold& hold : product.holds()) {
    const int from = vocabulary.parts.Find(hold.from());
    const int until = vocabulary.parts.Find(hold.until());
    if (from == kNone || until == kNone || from == until) continue;
    std::vector<int>& after = rules.parts[until].after;
    const auto place = std::ranges::lower_bound(after, from);
    if (place == after.end() || *place != from) after.insert(place, from);
  }
  IndexRules(rules);
  return rules;
}

Rules RulesLeft(const Rules& rules, const std::vector<int>& placed, int first) {
  std::vector<char> is_placed(rules.parts.size());
  for (const int part : placed) is_placed[part] = 1;
  Rules left{.left = Without(rules.left, is_placed)};
  left.parts.resize(rules.parts.size());
  for (const int part : left.left) {
    left.parts[part] = PartRulesLeft(rules.parts[part], is_placed);
    std::vector<int>& after = left.parts[part].after;
    if (first != kNone && part != first && after.empty()) after.push_back(first);
  }
  // Growing these lists one entry at a time would take much of a repair's time.
  for (const int part : left.left)
    left.parts[part].obstructs.reserve(rules.parts[part].obstructs.size());
  DropImpliedPrecedence(left);
  IndexRules(left);
  return left;
}

void IndexRules(Rules& rules) {
  IndexPrecedence(rules);
  for (const int part : rules.left) {
    rules.parts[part].obstructs.clear();
    rules.parts[part].locates.clear();
  }
  rules.has_groups = rules.has_obstructions = false;
  for (const int part : rules.left) {
    const PartRules& own = rules.parts[part];
    for (int k = 0; k < std::ssize(own.paths); ++k) {
      for (const int other : own.paths[k].obstructors) {
        rules.parts[other].obstructs.push_back({part, k});
        rules.has_obstructions = true;
      }
    }
    for (int k = 0; k < std::ssize(own.located_by); ++k) {
      for (const int other : own.located_by[k]) rules.parts[other].locates.push_back({part, k});
      rules.has_groups = true;
    }
  }
}

std::vector<char> Reachable(const Rules& rules, int part, std::vector<int> PartRules::* links) {
  std::vector<char> reached(rules.parts.size());
  std::vector<int> to_follow = {part};
  while (!to_follow.empty()) {
    const std::vector<int>& next = rules.parts[to_follow.back()].*links;
    to_follow.pop_back();
    for (const int other : next) {
      if (!std::exchange(reached[other], 1)) to_follow.push_back(other);
    }
  }
  return reached;
}

std::vector<int> SortedByPrecedence(const Rules& rules) {
  std::vector<size_t> missing(rules.parts.size());
  std::vector<int> permutation;
  for (const int part : rules.left) {
    missing[part] = rules.parts[part].after.size();
    if (missing[part] == 0) permutation.push_back(part);
  }
  for (size_t i = 0; i < permutation.size(); ++i) {
    for (const int later : rules.parts[permutation[i]].before) {
      if (--missing[later] == 0) permutation.push_back(later);
    }
  }
  return permutation;
}

}  // namespace rejig
