#ifndef REJIG_ENGINE_SEARCH_ANNEAL_H_
#define REJIG_ENGINE_SEARCH_ANNEAL_H_

#include <cstdint>
#include <vector>

#include "engine/base/meter.h"
#include "engine/base/random.h"
#include "engine/instance/instance.h"
#include "engine/search/landscape.h"
#include "engine/search/tour.h"

namespace rejig {

// Temperatures are in units of the neighbourhood's spread, and fall geometrically. At 1, a move to
// a neighbour that is likely but not ideal is taken about one time in three.
struct Cooling {
  double from;
  double to;
};

// The local search: simulated annealing over swaps of blocks and relocations of single steps, each
// aimed at bringing two likely neighbours together. It never leaves the valid sequences.
class Annealer {
 public:
  Annealer(const Instance& instance, const Neighbourhood& near, Random& random, Meter& meter);

  // The best sequence met, which is never worse than `start`.
  Sequence Run(const Sequence& start, Cooling cooling, int64_t evaluations);

  // Returns the mother with up to `arcs` of the father's arcs joined in, where the rules allow.
  // They are arcs that the mother lacks, taken from one run of the father.
  Sequence Cross(const Sequence& mother, const Sequence& father, int arcs);

 private:
  // A move in the making: two cuts are chosen, and the third is sought.
  struct Join {
    int after;
    int before;
    // The cost of the new arc, less that of the two arcs that are cut.
    Cost opened;
    Blocks best;
    Cost best_change;
  };

  void TryLikelyJoin(Cost limit);
  void TryJoin(int after, int before, Cost limit);
  const std::vector<Neighbour>& Successors(int position) const;
  void TryRelocation(Cost limit);
  void CloseOutside(Join& join);
  void CloseBetween(Join& join);
  template <typename Fits>
  void CloseAtNeighbours(Join& join, Fits fits);
  void Close(Join& join, int third, bool known_valid);
  int PickNeighbour(const std::vector<Neighbour>& list);
  int PickCutFor(int position);
  void KeepIfBest();

  const Instance& instance_;
  const Neighbourhood& near_;
  Random& random_;
  Meter& meter_;
  Tour tour_;
  Sequence best_;
  Cost best_change_ = 0;
  int effort_ = 0;
};

}  // namespace rejig

#endif  // REJIG_ENGINE_SEARCH_ANNEAL_H_
