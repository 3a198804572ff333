#include "engine/search/repair.h"

#include <algorithm>
#include <set>
#include <utility>

#include "engine/disassembly/peel.h"
#include "engine/instance/choices.h"

namespace rejig {
namespace {

static_assert(kKindsOfRule == 3, "Dispatcher counts what each part lacks");

// Carries out PutOffWaits. With each step's direction fixed, placing a part only ever frees others,
// so there are no dead ends.
class Dispatcher {
 public:
  Dispatcher(const Instance& instance, const Sequence& sequence)
      : instance_(instance),
        rules_(instance.rules()),
        sequence_(sequence),
        index_(rules_.parts.size()),
        missing_(rules_.parts.size()),
        placed_(rules_.parts.size()) {
    for (int i = 0; i < std::ssize(sequence); ++i) {
      index_[sequence[i].part] = i;
      ForEachFollower(sequence[i], [&](int other) { ++missing_[other]; });
    }
    for (const Step step : sequence) Offer(step.part);
  }

  std::vector<int> Run() {
    std::vector<int> permutation;
    while (!ready_.empty() || !down_.empty()) {
      const Step step = sequence_[TakeNext()];
      permutation.push_back(step.part);
      placed_[step.part] = 1;
      ForEachFollower(step, [&](int other) {
        --missing_[other];
        Offer(other);
      });
      for (const Mention group : rules_.parts[step.part].locates) Offer(group.part);
    }
    return permutation;
  }

 private:
  template <typename Visit>
  void ForEachFollower(Step step, Visit visit) const {
    const PartRules& own = rules_.parts[step.part];
    std::ranges::for_each(own.before, visit);
    std::ranges::for_each(own.PathAlong(step.direction)->obstructors, visit);
  }

  void Offer(int part) {
    if (placed_[part] || missing_[part] > 0) return;
    if (!rules_.parts[part].IsLocated([&](int other) { return placed_[other]; })) return;
    (instance_.MustWait(part) ? down_ : ready_).insert(index_[part]);
  }

  Millis SoonestStart(int part) const {
    Millis soonest = kEventually;
    for (const int tool : instance_.tools(part)) {
      for (const int station : instance_.stations(part)) {
        const Step step = MakeStep(part, 0, tool, station);
        if (instance_.availability().IsDown(step)) continue;
        soonest = std::min(soonest, instance_.availability().EarliestStart(step, clock_));
      }
    }
    return soonest;
  }

  int TakeNext() {
    if (ready_.empty()) {
      clock_ = kEventually;
      return down_.extract(down_.begin()).value();
    }
    auto next = ready_.begin();
    if (instance_.availability().timed() && clock_ < kEventually) {
      Millis soonest = kEventually;
      for (auto at = ready_.begin(); at != ready_.end() && soonest > clock_; ++at) {
        Millis& start = starts_[*at];
        if (start <= clock_) start = SoonestStart(sequence_[*at].part);
        if (start >= soonest) continue;
        soonest = start;
        next = at;
      }
      clock_ = soonest + instance_.availability().duration(sequence_[*next].part);
    }
    return ready_.extract(next).value();
  }

  const Instance& instance_;
  const Rules& rules_;
  const Sequence& sequence_;
  std::vector<int> index_;
  std::vector<int> missing_;
  std::vector<char> placed_;
  // The steps that the rules allow next, as indexes into the sequence. Those that must wait with no
  // known end are in down_.
  std::set<int> ready_;
  std::set<int> down_;
  // By index: the soonest start found so far, which stays true until the clock reaches it.
  std::vector<Millis> starts_ = std::vector<Millis>(sequence_.size());
  Millis clock_ = 0;
};

}  // namespace

std::optional<Sequence> Mend(const Instance& instance, const std::vector<int>& permutation) {
  const std::optional<std::vector<int>> valid = PeelAlong(instance.rules(), permutation);
  if (!valid) return std::nullopt;
  return ChooseSteps(instance, *valid);
}

std::optional<Sequence> Mend(const Instance& instance, Sequence old) {
  // Drop the parts that are in place, which have no paths.
  std::erase_if(old, [&](Step step) { return instance.rules().parts[step.part].paths.empty(); });
  std::vector<int> permutation = PartsOf(old);
  if (!KeepsRules(instance, old)) return Mend(instance, permutation);
  Sequence chosen = ChooseSteps(instance, permutation);
  return instance.Evaluate(chosen) < instance.Evaluate(old) ? chosen : old;
}

std::optional<Sequence> MendWithTail(const Instance& instance, const Sequence& sequence,
                                     const std::vector<int>& tail) {
  // If a part is listed twice, PeelAlong goes by the later place.
  std::vector<int> permutation = PartsOf(sequence);
  permutation.insert(permutation.end(), tail.begin(), tail.end());
  return Mend(instance, permutation);
}

Sequence PutOffWaits(const Instance& instance, const Sequence& sequence) {
  return ChooseSteps(instance, Dispatcher(instance, sequence).Run());
}

}  // namespace rejig
