#ifndef REJIG_ENGINE_SEARCH_TOUR_H_
#define REJIG_ENGINE_SEARCH_TOUR_H_

#include <utility>
#include <vector>

#include "engine/instance/instance.h"
#include "engine/product/sequence.h"
#include "engine/search/potentials.h"

namespace rejig {

// Two adjacent blocks of a tour, (first, middle] and (middle, last], which a move swaps.
struct Blocks {
  int first;
  int middle;
  int last;
};

// A valid sequence that the local search changes in place. With each direction fixed, obstructions
// are precedence, and a swap of blocks is priced in constant time. Steps stand at 1..size(), and 0
// holds the last fixed step. Cut k lies between steps k and k + 1.
class Tour {
 public:
  // No arc may cost less than its two potentials. They are indexed by Landscape::Slot.
  Tour(const Instance& instance, const Potentials& potentials);

  void Load(const Sequence& sequence);
  void CopyTo(Sequence& sequence) const { sequence.assign(steps_.begin() + 1, steps_.end() - 1); }

  int size() const { return size_; }
  Step operator[](int position) const { return steps_[position]; }
  int PositionOf(int part) const { return positions_[part]; }
  // How much the moves since Load have added to the cost. The true cost may have risen by less.
  Cost change() const { return change_; }
  // Evaluations spent on checking and making moves since the last call.
  int TakeEffort() { return std::exchange(effort_, 0) / 8; }

  // The arc's cost less its potentials, which is never negative. Every sequence pays the same
  // potentials, so a change in these is a true change in cost.
  Cost Arc(Step from, Step to) const {
    return (to.part == kNone ? 0 : instance_.Arc(from, to)) - leave_[from.part + 1] -
           enter_[to.part + 1];
  }
  Cost ArcAt(int cut) const { return arcs_[cut]; }

  // What the swap changes besides the arcs: what it adds through waits with no known end, less the
  // most that it might save in support and in other waits.
  Cost BeyondArcs(Blocks blocks) const {
    Cost change = waiting_.empty() ? 0 : ShiftOfWaits(blocks);
    if (walks_) change -= unpriced_[blocks.last] - unpriced_[blocks.first];
    return change;
  }

  // Whether precedence and obstructions let the part pass the steps in (from, to].
  bool CanPassEarlier(int part, int from, int to);
  bool CanPassLater(int part, int from, int to, bool keeps_direction = true);
  bool CanSwap(Blocks blocks);
  // The last position in (from, to] of a step that must follow the part, or `from` if there is
  // none.
  int LastFollower(int part, int from, int to);
  // The first position in (from, to] of a step that the part must follow, or `to + 1` if none.
  int FirstLeader(int part, int from, int to);
  // Whether the path is clear for a step placed at the cut.
  bool IsClear(const Path& path, int cut) const;

  // Swaps blocks that can pass each other, unless locating groups forbid it or the swap adds more
  // than `limit`. Returns whether it did. `priced` is the change in arcs plus BeyondArcs.
  bool Swap(Blocks blocks, Cost priced, Cost limit);
  // Like Swap, but moves one step to a cut and gives it the choices of `step`. The new choices must
  // not change whether the step is down.
  bool Relocate(int position, int cut, Step step, Cost priced, Cost limit);
  static Blocks BlocksOfRelocation(int position, int cut) {
    return cut < position ? Blocks{cut, position - 1, position}
                          : Blocks{position - 1, position, cut};
  }

 private:
  Cost ShiftOfWaits(Blocks blocks) const;
  bool StaysLocated(Blocks blocks);
  void SetStep(int position, Step step);
  void Turn(int part, int direction);
  void Rotate(Blocks blocks);
  void IndexWaits(int from, int to);
  bool Walk(int from, int to, Cost limit);
  void Audit() const;

  const Instance& instance_;
  const Rules& rules_;
  const int size_;
  // Whether the constant-time price leaves something out, so that a move that looks good has to be
  // priced again step by step.
  const bool walks_;

  Sequence steps_;
  std::vector<Cost> arcs_;
  // By part.
  std::vector<int> positions_;
  // By part: the parts that must come before it and after it, given every step's current direction.
  std::vector<std::vector<int16_t>> leaders_;
  std::vector<std::vector<int16_t>> followers_;
  std::vector<int> directions_;
  // By part + 1, so that kNone has a place.
  std::vector<Cost> leave_;
  std::vector<Cost> enter_;
  // The positions of the steps that are down, and how many of them lie at or before each position.
  std::vector<int> waiting_;
  std::vector<int> waiting_through_;

  // Kept only if walks_ is set: the state after each step, what that step costs, and the running
  // sum of what the constant-time price leaves out.
  struct Walked {
    Cursor cursor;
    Cost cost;
    Cost unpriced;
  };
  std::vector<Walked> walked_;
  std::vector<Walked> rewalked_;
  std::vector<Cost> unpriced_;

  Cost change_ = 0;
  // Only kept for audits.
  Cost cost_when_loaded_ = 0;
  int effort_ = 0;
};

}  // namespace rejig

#endif  // REJIG_ENGINE_SEARCH_TOUR_H_
