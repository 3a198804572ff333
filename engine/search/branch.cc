#include "engine/search/branch.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <tuple>
#include <utility>

#include "engine/base/audit.h"
#include "engine/instance/choices.h"

namespace rejig {
namespace {

// A cheapest assignment under the branches taken, with the potentials that prove it.
struct Assignment {
  std::vector<int> next;
  std::vector<int> previous;
  std::vector<Cost> leave;
  std::vector<Cost> enter;
  Cost regret = 0;
};

class Brancher {
 public:
  Brancher(const Instance& instance, const Relaxation& relaxation, Cost ceiling, Random& random,
           Meter& meter)
      : instance_(instance),
        relaxation_(relaxation),
        random_(random),
        meter_(meter),
        nodes_(instance.size() + 1),
        most_regret_(ceiling - relaxation.base),
        node_of_(instance.problem().size()),
        kept_(nodes_),
        barred_(nodes_),
        distance_(nodes_, kNoArc),
        reached_from_(nodes_) {
    for (int node = 0; const int part : instance.rules().left) node_of_[part] = node++;
  }

  Finding Run(int64_t allowance) {
    until_ = meter_.spent() + allowance;
    Assignment root{std::vector<int>(nodes_, kNone), std::vector<int>(nodes_, kNone),
                    std::vector<Cost>(nodes_), std::vector<Cost>(nodes_)};
    std::vector<int> rows(nodes_);
    std::iota(rows.begin(), rows.end(), 0);
    random_.Shuffle(rows);
    if (std::ranges::all_of(rows, [&](int row) { return HasTime() && Augment(root, row); })) {
      Explore(root, 0);
    }
    return {best_, complete_ && most_regret_ <= relaxation_.listed};
  }

 private:
  bool HasTime() {
    const bool has_time = meter_.Spend(std::exchange(effort_, 0) / 2) && meter_.spent() < until_;
    complete_ = complete_ && has_time;
    return has_time;
  }

  // A flaw is a set of arcs that no valid sequence has all of. Child k drops the flaw's k-th arc
  // and keeps the arcs before it, so no two children overlap.
  void Explore(const Assignment& parent, int depth) {
    constexpr int kDeepest = 400;
    std::vector<int> flaw;
    if (!FindFlaw(parent, flaw)) return Accept(parent);
    complete_ = complete_ && depth < kDeepest;
    if (depth == kDeepest) return;
    random_.Shuffle(flaw);
    Assignment child;
    std::vector<std::tuple<Cost, int, int>> ranked;
    for (int k = 0; k < std::ssize(flaw) && HasTime(); ++k) {
      if (Drop(parent, flaw[k], child)) ranked.emplace_back(child.regret, CountRings(child), k);
      barred_[flaw[k]].pop_back();
      kept_[flaw[k]] = 1;
    }
    std::ranges::sort(ranked);
    for (const auto& [regret, rings, k] : ranked) {
      if (regret > most_regret_ || !HasTime()) break;
      for (int i = 0; i < std::ssize(flaw); ++i) kept_[flaw[i]] = static_cast<char>(i < k);
      if (Drop(parent, flaw[k], child)) Explore(child, depth + 1);
      barred_[flaw[k]].pop_back();
    }
    for (const int row : flaw) kept_[row] = 0;
  }

  // Bars the row's arc and gives the row a new one. The caller must lift the bar afterwards.
  bool Drop(const Assignment& parent, int row, Assignment& child) {
    child = parent;
    effort_ += nodes_ / 4;
    barred_[row].push_back(child.next[row]);
    child.previous[std::exchange(child.next[row], kNone)] = kNone;
    return Augment(child, row);
  }

  // Dijkstra's search from an unassigned row to an unassigned column. False if every path would
  // take the regret past most_regret_.
  bool Augment(Assignment& assignment, int root) {
    const Cost room = most_regret_ - assignment.regret;
    int column = kNone;
    Cost reach = 0;
    for (int row = root; row != kNone; row = assignment.previous[column]) {
      Scan(assignment, row, reach, room);
      column = PopNearest();
      if (column == kNone) break;
      reach = distance_[column];
    }
    if (column != kNone) Reassign(assignment, root, column);
    for (const int touched : touched_) distance_[touched] = kNoArc;
    touched_.clear();
    heap_.clear();
    nearest_free_ = kNoArc;
    return column != kNone;
  }

  void Scan(const Assignment& assignment, int row, Cost reach, Cost room) {
    const Cost offset = reach - assignment.leave[row];
    for (const auto [to, regret] : relaxation_.arcs[row]) {
      ++effort_;
      // The arcs are sorted by regret and `enter` only ever falls, so no later arc can be nearer.
      if (offset + regret > std::min(room, nearest_free_)) break;
      const Cost distance = offset + regret - assignment.enter[to];
      const int holder = assignment.previous[to];
      if (distance >= distance_[to] || distance > room || (holder != kNone && kept_[holder]) ||
          std::ranges::count(barred_[row], to) > 0) {
        continue;
      }
      if (distance_[to] == kNoArc) touched_.push_back(to);
      distance_[to] = distance;
      reached_from_[to] = row;
      if (holder == kNone) nearest_free_ = std::min(nearest_free_, distance);
      // Among equals, a free column comes first and then the one that was reached first.
      heap_.emplace_back(distance, holder == kNone ? 0 : std::ssize(touched_), to);
      std::ranges::push_heap(heap_, std::greater());
      effort_ += 6;
    }
  }

  int PopNearest() {
    while (!heap_.empty()) {
      std::ranges::pop_heap(heap_, std::greater());
      const auto [distance, tie, column] = heap_.back();
      heap_.pop_back();
      effort_ += 8;
      if (distance == distance_[column]) return column;
    }
    return kNone;
  }

  void Reassign(Assignment& assignment, int root, int column) const {
    const Cost reach = distance_[column];
    assignment.regret += reach;
    assignment.leave[root] += reach;
    for (const int touched : touched_) {
      if (distance_[touched] >= reach) continue;
      assignment.enter[touched] -= reach - distance_[touched];
      assignment.leave[assignment.previous[touched]] += reach - distance_[touched];
    }
    while (column != kNone) {
      const int row = assignment.previous[column] = reached_from_[column];
      column = std::exchange(assignment.next[row], column);
    }
  }

  // Lists the nodes ring by ring, starting after the ring node, and calls back as each ring closes.
  template <typename OnRing>
  void WalkRings(const Assignment& assignment, OnRing on_ring) {
    effort_ += nodes_;
    permutation_.clear();
    place_.assign(nodes_, kNone);
    for (int start = nodes_ - 1; start >= 0; --start) {
      const int first = static_cast<int>(permutation_.size());
      for (int node = start; place_[node] == kNone; node = assignment.next[node]) {
        place_[node] = static_cast<int>(permutation_.size());
        permutation_.push_back(node);
      }
      if (first < std::ssize(permutation_)) on_ring(first, static_cast<int>(permutation_.size()));
    }
  }

  int CountRings(const Assignment& assignment) {
    int rings = 0;
    WalkRings(assignment, [&](int, int) { ++rings; });
    return rings;
  }

  // Finds the flaw with the fewest arcs that are not yet kept: a ring that leaves parts out, or a
  // stretch that shows a part coming before one that it must follow. False if there is no flaw.
  bool FindFlaw(const Assignment& assignment, std::vector<int>& flaw) {
    bool found = false;
    const auto consider = [&](int first, int end) {
      const auto open = std::count_if(&permutation_[first], permutation_.data() + end,
                                      [&](int row) { return !kept_[row]; });
      if (found && open >= std::ssize(flaw)) return;
      flaw.assign(&permutation_[first], permutation_.data() + end);
      std::erase_if(flaw, [&](int row) { return kept_[row]; });
      found = true;
    };
    WalkRings(assignment, [&](int first, int end) {
      if (end - first < nodes_) consider(first, end);
    });
    if (found) return true;
    for (const int part : instance_.rules().left) {
      for (const int earlier : instance_.rules().parts[part].after) {
        const int soon = place_[node_of_[part]];
        const int late = place_[node_of_[earlier]];
        if (late < soon) continue;
        effort_ += nodes_;
        consider(0, soon);
        consider(soon, late);
        consider(late, nodes_);
      }
    }
    return found;
  }

  void Accept(const Assignment& assignment) {
    std::vector<int> parts;
    for (int i = 1; i < nodes_; ++i) parts.push_back(instance_.rules().left[permutation_[i]]);
    best_ = ChooseSteps(instance_, parts);
    REJIG_AUDIT(instance_.Evaluate(best_) == relaxation_.base + assignment.regret);
    most_regret_ = instance_.CeilingToBeat(relaxation_.base + assignment.regret) - relaxation_.base;
  }

  const Instance& instance_;
  const Relaxation& relaxation_;
  Random& random_;
  Meter& meter_;
  const int nodes_;
  Cost most_regret_;
  int64_t until_ = 0;
  int64_t effort_ = 0;
  bool complete_ = true;
  Sequence best_;
  std::vector<int> node_of_;

  // The branches taken, by row: whether its arc must stay, and the columns that it must not go to.
  std::vector<char> kept_;
  std::vector<std::vector<int>> barred_;

  std::vector<Cost> distance_;
  std::vector<int> reached_from_;
  std::vector<int> touched_;
  std::vector<std::tuple<Cost, int, int>> heap_;
  Cost nearest_free_ = kNoArc;

  std::vector<int> permutation_;
  std::vector<int> place_;
};

}  // namespace

bool SuitsBranching(const Instance& instance) {
  const Rules& rules = instance.rules();
  // With one direction for each part and no stations, the arcs' floors price these terms exactly.
  constexpr TermSet kUnderstood = kTerms<ChangeoverCost, AdjacentStability, DirectionChange,
                                         SetupChange, Disruption, ResourceImpact, Waiting>;
  // Past 64 directions, ArcFloors can no longer tell every two directions apart.
  const Vocabulary& names = instance.problem().vocabulary();
  if (!instance.prices().UsesOnly(kUnderstood) || !rules.has_only_precedence() ||
      instance.availability().timed() || names.stations.size() > 0 ||
      names.directions.size() > 64) {
    return false;
  }
  // Precedence with a part that comes before or after all others does not count, because the arcs'
  // floors already enforce it.
  const auto is_end = [&](int part, std::vector<int> PartRules::* side) {
    return (rules.parts[part].*side).empty() && std::ranges::count_if(rules.left, [&](int p) {
                                                  return (rules.parts[p].*side).empty();
                                                }) == 1;
  };
  const int first =
      *std::ranges::find_if(rules.left, [&](int p) { return rules.parts[p].after.empty(); });
  const int last =
      *std::ranges::find_if(rules.left, [&](int p) { return rules.parts[p].before.empty(); });
  int64_t binding = 0;
  if (is_end(first, &PartRules::after)) binding -= std::ssize(rules.parts[first].before);
  if (is_end(last, &PartRules::before)) binding -= std::ssize(rules.parts[last].after);
  for (const int part : rules.left) {
    const PartRules& own = rules.parts[part];
    if (instance.MustWait(part) || own.paths.size() > 1) {
      return false;
    }
    binding += std::ssize(own.after);
  }
  // Each precedence about halves the share of assignments that keep them all.
  constexpr int kMostBinding = 16;
  return binding <= kMostBinding;
}

Relaxation Relax(ArcFloors& floors, const Potentials& potentials, Cost most_regret, Meter& meter) {
  constexpr int kFewNodes = 128;
  Relaxation relaxation{.base = potentials.Total(),
                        .listed = floors.nodes() <= kFewNodes ? kNoArc / 2 : most_regret};
  for (int from = 0; from < floors.nodes() && meter.Spend(floors.nodes()); ++from) {
    const std::span<const Cost> costs = floors.Row(from);
    std::vector<Relaxation::Arc>& arcs = relaxation.arcs.emplace_back();
    for (int to = 0; to < floors.nodes(); ++to) {
      const Cost regret = costs[to] - potentials.leave[from] - potentials.enter[to];
      if (regret <= relaxation.listed) arcs.push_back({to, regret});
    }
    std::ranges::stable_sort(arcs, {}, &Relaxation::Arc::regret);
  }
  return relaxation;
}

Finding Branch(const Instance& instance, const Relaxation& relaxation, Cost ceiling,
               int64_t allowance, Random& random, Meter& meter) {
  return Brancher(instance, relaxation, ceiling, random, meter).Run(allowance);
}

}  // namespace rejig
