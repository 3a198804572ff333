#ifndef REJIG_ENGINE_SEARCH_ISLAND_H_
#define REJIG_ENGINE_SEARCH_ISLAND_H_

#include <cstdint>
#include <vector>

#include "engine/base/meter.h"
#include "engine/base/random.h"
#include "engine/instance/instance.h"
#include "engine/search/anneal.h"
#include "engine/search/finding.h"
#include "engine/search/incumbent.h"
#include "engine/search/landscape.h"
#include "engine/search/pool.h"
#include "engine/search/search.h"

namespace rejig {

// The genetic algorithm on one thread. Every member of its population is valid.
class Island {
 public:
  struct Context {
    const Instance& instance;
    const Landscape& landscape;
    Ingredients ingredients;
    Incumbent& incumbent;
    // Whether the first sequence comes from an earlier search or plan.
    bool is_warm;
    // Whether to take in other islands' finds, which makes the result depend on timing.
    bool migrates;
  };

  // Each island may spend all that is left on the meter.
  Island(const Context& context, uint64_t seed, Meter meter);

  // `first` must be valid, and `warm` has sequences from earlier situations. Returns when the meter
  // has run out or the best sequence is proven optimal.
  void Evolve(const Sequence& first, const std::vector<Sequence>& warm);

  const Pool& pool() const { return pool_; }
  int64_t spent() const { return meter_.spent(); }
  bool proven() const { return proven_; }

 private:
  bool done() const { return proven_ || meter_.exhausted(); }
  // The given share of the evaluations that are left.
  int64_t Share(double share) const;
  // The same, but at most `per_part` evaluations for each part left.
  int64_t Share(double share, int per_part) const {
    return std::min(Share(share), int64_t{per_part} * instance_.size());
  }
  Cost Ceiling() const { return instance_.CeilingToBeat(pool_.best().cost); }

  void ShortenTail();
  void TakeInWarmStart(const std::vector<Sequence>& warm);
  void Build();
  void RunBranches();
  void RunBeams(int64_t allowance);
  bool Take(const Finding& finding);
  void FillPopulation();
  void Breed();
  const Sequence& PickParent();
  void Anneal(const Sequence& sequence, Cooling cooling, int64_t evaluations);
  void Admit(Sequence sequence);

  const Context context_;
  const Instance& instance_;
  const Landscape& landscape_;
  Random random_;
  Meter meter_;
  Annealer annealer_;
  Pool pool_;

  bool proven_ = false;

  // The last beam's width, and what it spent.
  int width_ = 0;
  int64_t beam_effort_ = 0;
  Cost last_beam_gain_ = 0;
  bool beam_keeps_tail_ = true;
};

}  // namespace rejig

#endif  // REJIG_ENGINE_SEARCH_ISLAND_H_
