#ifndef REJIG_ENGINE_SEARCH_ANNEAL_H_
#define REJIG_ENGINE_SEARCH_ANNEAL_H_

#include <cstdint>
#include <vector>

#include "engine/model/instance.h"
#include "engine/model/meter.h"
#include "engine/model/random.h"
#include "engine/search/landscape.h"
#include "engine/search/tour.h"

namespace rejig {

// Temperatures are in units of the neighbourhood's gap, and fall geometrically.
struct Cooling {
  double from;
  double to;
  int64_t evaluations;
};

// The local search: simulated annealing over swaps of blocks and relocations of single steps, each
// aimed at bringing two likely neighbours together. It never leaves the valid sequences.
class Annealer {
 public:
  Annealer(const Instance& instance, const Neighbourhood& near, Random& random, Meter& meter);

  // The best sequence met, which is never worse than `start`.
  Sequence Run(const Sequence& start, const Cooling& cooling);

 private:
  // The best way found so far to finish a move, or none.
  struct Closing {
    Blocks blocks;
    Cost change;
    bool found = false;
  };

  void TryJoin(Cost limit);
  void TryRelocation(Cost limit);
  void Close(int after, int before, int third, Cost opened, bool known_valid, Closing& best);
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
