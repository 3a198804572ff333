#ifndef REJIG_ENGINE_SEARCH_STEP_TREE_H_
#define REJIG_ENGINE_SEARCH_STEP_TREE_H_

#include <vector>

#include "engine/product/sequence.h"

namespace rejig {

// The steps that led to each state of a search, as a tree in which states share their common steps.
class StepTree {
 public:
  // Returns the new node. The parent is kNone for a root.
  int Add(int parent, Step step) {
    nodes_.push_back({parent, step});
    return static_cast<int>(nodes_.size()) - 1;
  }

  // The steps from `node` back to its root, newest first.
  Sequence StepsBehind(int node) const {
    Sequence steps;
    for (; node != kNone; node = nodes_[node].parent) steps.push_back(nodes_[node].step);
    return steps;
  }

  // Now and then, forgets the branches that died out and renumbers each state's `node`.
  template <typename State>
  void Prune(std::vector<State>& states) {
    if (nodes_.size() < next_pruning_) return;
    std::vector<int> moved(nodes_.size(), kNone);
    for (const State& state : states) {
      for (int node = state.node; node != kNone && moved[node] == kNone;
           node = nodes_[node].parent) {
        moved[node] = 0;
      }
    }
    int kept = 0;
    for (size_t node = 0; node < nodes_.size(); ++node) {
      if (moved[node] == kNone) continue;
      const auto [parent, step] = nodes_[node];
      nodes_[kept] = {parent == kNone ? kNone : moved[parent], step};
      moved[node] = kept++;
    }
    nodes_.resize(kept);
    for (State& state : states) state.node = moved[state.node];
    next_pruning_ = kFirstPruning + 2 * nodes_.size();
  }

 private:
  static constexpr size_t kFirstPruning = 1 << 16;

  struct Node {
    int parent;
    Step step;
  };

  std::vector<Node> nodes_;
  size_t next_pruning_ = kFirstPruning;
};

}  // namespace rejig

#endif  // REJIG_ENGINE_SEARCH_STEP_TREE_H_
