#ifndef REJIG_ENGINE_SEARCH_ARC_FLOORS_H_
#define REJIG_ENGINE_SEARCH_ARC_FLOORS_H_

#include <limits>
#include <span>
#include <vector>

#include "engine/base/bits.h"
#include "engine/instance/instance.h"

namespace rejig {

// The floor of an arc that no valid sequence has.
inline constexpr Cost kNoArc = std::numeric_limits<Cost>::max() / 4;

// The floor of an arc is the least that a part can cost when a given part follows it, over all
// their choices and leaving waits aside. Node i stands for the i-th part left. One more node closes
// the sequence into a ring: it comes before the first part and after the last.
class ArcFloors {
 public:
  explicit ArcFloors(const Instance& instance);

  int nodes() const { return ring_node_ + 1; }
  // The floors of the arcs out of a node. The span is valid until the next call.
  std::span<const Cost> Row(int from);
  // The share of every arc out of `part` that pays for the part itself: its step and its support.
  Cost OwnFloor(int part) const;
  // Whether rows are kept once worked out, which makes many passes affordable.
  bool keeps_rows() const { return nodes() <= 1600; }

 private:
  // Choices folded into 64 bits. Parts with no bit in common share no choice.
  struct Choices {
    Word directions = 0;
    Word tools = 0;
    Word stations = 0;
  };

  void FindDescendants();
  void FillRow(int from, std::span<Cost> row) const;
  void FillRingRow(std::span<Cost> row) const;

  Cost ArcFloor(int from, const Choices& choices, int to) const;

  const Instance& instance_;
  const std::vector<int>& parts_;
  int ring_node_;
  size_t words_;
  // By part.
  std::vector<Choices> choices_;
  std::vector<Word> descendants_;
  std::vector<Cost> rows_;
  std::vector<char> filled_;
};

}  // namespace rejig

#endif  // REJIG_ENGINE_SEARCH_ARC_FLOORS_H_
