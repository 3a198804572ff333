#ifndef REJIG_ENGINE_SEARCH_INCUMBENT_H_
#define REJIG_ENGINE_SEARCH_INCUMBENT_H_

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>

#include "absl/base/thread_annotations.h"
#include "absl/synchronization/mutex.h"
#include "engine/product/sequence.h"

namespace rejig {

struct Individual {
  Sequence sequence;
  Cost cost = 0;
};

// Holds the best sequence of all islands. Thread-safe.
class Incumbent {
 public:
  using Announce = std::function<void(const Sequence&, Cost, int64_t)>;

  explicit Incumbent(Announce announce) : announce_(std::move(announce)) {}

  void Offer(const Individual& individual, int64_t evaluations) {
    const absl::MutexLock lock(&mutex_);
    if (best_ && best_->cost <= individual.cost) return;
    best_ = individual;
    if (announce_) announce_(individual.sequence, individual.cost, evaluations);
  }

  // Records that an island has proven the best sequence optimal.
  void NoteProven() { proven_ = true; }
  const std::atomic<bool>& proven() const { return proven_; }

  std::optional<Individual> BetterThan(Cost cost) const {
    const absl::MutexLock lock(&mutex_);
    return best_ && best_->cost < cost ? best_ : std::nullopt;
  }

 private:
  const Announce announce_;
  std::atomic<bool> proven_ = false;
  mutable absl::Mutex mutex_;
  std::optional<Individual> best_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace rejig

#endif  // REJIG_ENGINE_SEARCH_INCUMBENT_H_
