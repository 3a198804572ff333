#include "engine/disassembly/peel.h"

#include <algorithm>
#include <queue>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "engine/base/random.h"
#include "engine/disassembly/teardown.h"

namespace rejig {
namespace {

// Parts that the guide leaves out go last.
std::vector<int> PlacesIn(const Rules& rules, const std::vector<int>& guide) {
  std::vector<int> place(rules.parts.size());
  for (const int part : rules.left) place[part] = static_cast<int>(guide.size()) + part;
  for (int i = 0; i < std::ssize(guide); ++i) place[guide[i]] = i;
  return place;
}

// A depth-first search over which locating groups to break.
class Backtracker {
 public:
  Backtracker(const Rules& rules, const std::vector<int>& guide, Meter& meter)
      : rules_(rules), meter_(meter), unit_(rules), parts_(rules.left) {
    const std::vector<int> place = PlacesIn(rules, guide);
    std::ranges::sort(parts_, [&](int a, int b) { return place[a] > place[b]; });
  }

  Peeling Run() {
    if (Search()) return {.permutation = std::vector<int>(removed_.rbegin(), removed_.rend())};
    if (meter_.exhausted()) return {};
    std::ranges::sort(stuck_);
    return {.stuck = stuck_};
  }

 private:
  bool Search() {
    const size_t mark = removed_.size();
    RemoveHarmless();
    if (unit_.size() == 0) return true;
    if (seen_.insert(hash_).second && CouldBeBuilt()) {
      for (const int part : parts_) {
        if (!unit_.IsLoose(part)) continue;
        if (!meter_.Spend(std::ssize(parts_))) break;
        if (Remove(part) && Search()) return true;
        PutBackLast();
      }
      NoteStuck([&](int part) { return unit_.Holds(part); });
    }
    while (removed_.size() > mark) PutBackLast();
    return false;
  }

  // Removing a part that locates nothing can never be a mistake.
  void RemoveHarmless() {
    for (bool progress = true; progress; meter_.Spend(std::ssize(parts_))) {
      progress = false;
      for (const int part : parts_) {
        if (!unit_.IsLoose(part) || unit_.Locates(part)) continue;
        Remove(part);
        progress = true;
      }
    }
  }

  // Tries to build the parts still on, using only the rules that hold whichever path each part
  // takes. A failure shows a dead end long before the search would run into it.
  bool CouldBeBuilt() {
    std::vector<char> built(rules_.parts.size());
    int missing = unit_.size();
    for (bool progress = true; progress && missing > 0;) {
      progress = false;
      for (auto part = parts_.rbegin(); part != parts_.rend(); ++part) {
        if (!unit_.Holds(*part) || built[*part] || !CanFollow(*part, built)) continue;
        built[*part] = 1;
        --missing;
        progress = true;
      }
      meter_.Spend(std::ssize(parts_));
    }
    if (missing > 0) NoteStuck([&](int part) { return unit_.Holds(part) && !built[part]; });
    return missing == 0;
  }

  bool CanFollow(int part, const std::vector<char>& built) {
    const PartRules& own = rules_.parts[part];
    if (!own.IsReady([&](int other) { return built[other]; })) return false;
    meter_.Spend(std::ssize(own.obstructs) / 8);
    return std::ranges::none_of(own.obstructs, [&](Mention path) {
      return unit_.Holds(path.part) && !built[path.part] &&
             rules_.parts[path.part].paths.size() == 1;
    });
  }

  // The smallest set makes the clearest message.
  template <typename Predicate>
  void NoteStuck(Predicate is_stuck) {
    std::vector<int> stuck;
    std::ranges::copy_if(parts_, std::back_inserter(stuck), is_stuck);
    if (stuck_.empty() || stuck.size() < stuck_.size()) stuck_ = std::move(stuck);
  }

  bool Remove(int part) {
    removed_.push_back(part);
    hash_ ^= Scramble(part);
    loosened_.clear();
    return unit_.Remove(part, loosened_);
  }

  void PutBackLast() {
    unit_.PutBack(removed_.back());
    hash_ ^= Scramble(removed_.back());
    removed_.pop_back();
  }

  const Rules& rules_;
  Meter& meter_;
  Teardown unit_;
  // The parts, as the guide would take them off.
  std::vector<int> parts_;
  std::vector<int> removed_;
  std::vector<int> loosened_;
  std::vector<int> stuck_;
  uint64_t hash_ = 0;
  absl::flat_hash_set<uint64_t> seen_;
};

}  // namespace

std::optional<std::vector<int>> PeelAlong(const Rules& rules, const std::vector<int>& guide) {
  const std::vector<int> place = PlacesIn(rules, guide);
  Teardown unit(rules);
  std::priority_queue<std::pair<int, int>> loose;
  for (const int part : rules.left) {
    if (unit.IsLoose(part)) loose.emplace(place[part], part);
  }
  std::vector<int> permutation(rules.left.size());
  std::vector<int> loosened;
  // Parts that are loose, but belong to the last whole locating group of a part that is still on.
  std::vector<int> locating;
  while (!loose.empty()) {
    const int part = loose.top().second;
    loose.pop();
    loosened.clear();
    if (!unit.Remove(part, loosened)) {
      unit.PutBack(part);
      locating.push_back(part);
      continue;
    }
    permutation[unit.size()] = part;
    if (!rules.parts[part].located_by.empty()) {
      loosened.insert(loosened.end(), locating.begin(), locating.end());
      locating.clear();
    }
    for (const int other : loosened) loose.emplace(place[other], other);
  }
  if (unit.size() > 0) return std::nullopt;
  return permutation;
}

Peeling PeelThoroughly(const Rules& rules, const std::vector<int>& guide, Meter& meter) {
  if (auto permutation = PeelAlong(rules, guide)) return {.permutation = std::move(permutation)};
  return Backtracker(rules, guide, meter).Run();
}

std::vector<int> PartsOf(const Sequence& sequence) {
  std::vector<int> parts;
  parts.reserve(sequence.size());
  for (const Step& step : sequence) parts.push_back(step.part);
  return parts;
}

}  // namespace rejig
