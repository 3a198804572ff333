#include "engine/disassembly/deadlocks.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "engine/base/faults.h"
#include "engine/disassembly/peel.h"
#include "engine/disassembly/teardown.h"

namespace rejig {
namespace {

// More than these help nobody, and each takes a pass over the rules.
constexpr size_t kMostDeadlocks = 20;

// `ordered` is what precedence could sort. Every part missing from it has another such part in its
// `after`, so walking back must close a loop.
std::vector<int> FindCycle(const Rules& rules, const std::vector<int>& ordered) {
  std::vector<char> is_ordered(rules.parts.size());
  for (const int part : ordered) is_ordered[part] = 1;
  const auto unordered = [&](int part) { return !is_ordered[part]; };
  std::vector<int> walk;
  int part = *std::ranges::find_if(rules.left, unordered);
  while (std::ranges::find(walk, part) == walk.end()) {
    walk.push_back(part);
    part = *std::ranges::find_if(rules.parts[part].after, unordered);
  }
  walk.erase(walk.begin(), std::ranges::find(walk, part));
  std::reverse(walk.begin() + 1, walk.end());
  return walk;
}

// `part` itself, then the parts that keep it from coming off, those that keep them on, and so on.
std::vector<int> Captors(const Rules& rules, const Teardown& unit, int part) {
  std::vector<char> seen(rules.parts.size());
  std::vector<int> found;
  const auto add = [&](int other) {
    if (unit.Holds(other) && !std::exchange(seen[other], 1)) found.push_back(other);
  };
  add(part);
  for (size_t next = 0; next < found.size();) {
    const PartRules& own = rules.parts[found[next++]];
    if (std::ranges::any_of(own.before, [&](int other) { return unit.Holds(other); })) {
      std::ranges::for_each(own.before, add);
      continue;
    }
    for (const Path& path : own.paths) std::ranges::for_each(path.obstructors, add);
  }
  return found;
}

// Narrows the stuck parts down to those that hold each other on, leaving out the ones that are
// stuck only because they lie beneath.
std::vector<int> FindKnot(const Rules& rules, const Teardown& unit) {
  std::vector<int> knot = Captors(
      rules, unit, *std::ranges::find_if(rules.left, [&](int part) { return unit.Holds(part); }));
  constexpr int kMostTries = 50;
  for (int tries = 1; tries <= std::min<int>(kMostTries, std::ssize(knot)); ++tries) {
    std::vector<int> inner = Captors(rules, unit, knot[knot.size() - tries]);
    if (inner.size() < knot.size()) {
      knot = std::move(inner);
      tries = 0;
    }
  }
  std::ranges::sort(knot);
  return knot;
}

void RemoveWithAllThatLoosens(Teardown& unit, std::vector<int> parts) {
  while (!parts.empty()) {
    const int part = parts.back();
    parts.pop_back();
    if (unit.Holds(part)) unit.Remove(part, parts);
  }
}

}  // namespace

std::vector<std::string> BreakCycles(Rules& rules, const Names& parts) {
  std::vector<std::string> messages;
  while (true) {
    const std::vector<int> ordered = SortedByPrecedence(rules);
    if (ordered.size() == rules.left.size()) return messages;
    const std::vector<int> cycle = FindCycle(rules, ordered);
    std::string& message = messages.emplace_back("precedence cycle: ");
    for (const int part : cycle) absl::StrAppend(&message, Escaped(parts[part]), " -> ");
    message += Escaped(parts[cycle.front()]);
    for (const int part : messages.size() < kMostDeadlocks ? cycle : rules.left) {
      rules.parts[part].after.clear();
    }
    IndexRules(rules);
  }
}

std::vector<std::string> FindWalls(const Rules& rules, const Names& parts) {
  Teardown unit(rules);
  std::vector<int> loose = rules.left;
  std::erase_if(loose, [&](int part) { return !unit.IsLoose(part); });
  RemoveWithAllThatLoosens(unit, loose);
  std::vector<std::string> messages;
  while (unit.size() > 0 && messages.size() < kMostDeadlocks) {
    const std::vector<int> knot = FindKnot(rules, unit);
    const std::string names = QuotedList(parts.Of(knot));
    messages.push_back(
        knot.size() == 1
            ? absl::StrCat("part ", names, " is walled in: every way in is obstructed")
            : absl::StrCat("parts ", names, " wall each other in: none of them can go in last"));
    RemoveWithAllThatLoosens(unit, knot);
  }
  return messages;
}

absl::StatusOr<std::vector<int>> FindPermutation(const Rules& rules, const Names& parts,
                                                 const std::vector<int>& guide, Meter& meter) {
  if (auto permutation = PeelAlong(rules, guide)) return *std::move(permutation);
  if (const std::vector<std::string> walls = FindWalls(rules, parts); !walls.empty()) {
    return absl::FailedPreconditionError(absl::StrJoin(walls, "; "));
  }
  Peeling peeling = PeelThoroughly(rules, guide, meter);
  if (peeling.permutation) return *std::move(peeling.permutation);
  if (peeling.stuck.empty()) {
    return absl::DeadlineExceededError(
        "no sequence that satisfies the locating groups was found in time; one may still exist");
  }
  return absl::FailedPreconditionError(absl::StrCat("no sequence locates all of ",
                                                    QuotedList(parts.Of(peeling.stuck)),
                                                    " within the other rules"));
}

}  // namespace rejig
