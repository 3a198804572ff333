#include "engine/search/exhaust.h"

#include <algorithm>
#include <bit>
#include <tuple>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/base/audit.h"
#include "engine/search/step_tree.h"

namespace rejig {
namespace {

struct Prefix {
  // A bit for each part left, set once it is placed.
  Word placed = 0;
  Cursor cursor;
  Cost cost = 0;
  // The bounding potentials that are still to be paid.
  Cost floor = 0;
  int node = kNone;
};

class Exhauster {
 public:
  Exhauster(const Instance& instance, const Landscape& landscape, Cost ceiling)
      : instance_(instance),
        potentials_(landscape.bounding),
        ceiling_(ceiling),
        bits_(instance.problem().size()) {
    Cost floor = 0;
    for (int node = 0; const int part : instance.rules().left) {
      bits_[part] = Word{1} << node++;
      floor += potentials_.leave[part] + potentials_.enter[part];
    }
    for (const StartingPoint& point : instance.starting_points()) {
      layer_.push_back(
          {.cursor = point.cursor, .cost = point.cost, .floor = floor + potentials_.enter.back()});
    }
  }

  Finding Run(int64_t allowance, Meter& meter) {
    constexpr size_t kWidest = 1 << 19;
    const int64_t until = meter.spent() + allowance;
    for (int level = 0; level < instance_.size(); ++level) {
      for (const Prefix& prefix : layer_) {
        effort_ = instance_.size();
        for (const int part : instance_.rules().left) TryPart(prefix, part);
        if (!meter.Spend(effort_) || meter.spent() > until || next_.size() > kWidest) return {};
      }
      for (Prefix& prefix : next_) prefix.node = tree_.Add(prefix.node, prefix.cursor.last);
      layer_ = std::exchange(next_, {});
      index_.clear();
    }
    if (layer_.empty()) return {.exhaustive = true};
    const Prefix cheapest = std::ranges::min(layer_, {}, &Prefix::cost);
    Sequence best = tree_.StepsBehind(cheapest.node);
    std::ranges::reverse(best);
    REJIG_AUDIT(instance_.Evaluate(best) == cheapest.cost);
    return {best, true};
  }

 private:
  void TryPart(const Prefix& prefix, int part) {
    const auto is_placed = [&](int other) { return (prefix.placed & bits_[other]) != 0; };
    const PartRules& rules = instance_.rules().parts[part];
    if (is_placed(part) || !rules.IsReady(is_placed)) return;
    const Cost support = instance_.Support(part, is_placed);
    for (const Path& path : rules.paths) {
      if (!path.IsClear(is_placed)) continue;
      for (const int tool : instance_.tools(part)) {
        for (const int station : instance_.stations(part)) {
          TryStep(prefix, MakeStep(part, path.direction, tool, station), support);
        }
      }
    }
  }

  void TryStep(Prefix prefix, Step step, Cost support) {
    effort_ += 6;
    if (prefix.placed != 0) prefix.floor -= potentials_.leave[prefix.cursor.last.part];
    prefix.floor -= potentials_.enter[step.part];
    prefix.placed |= bits_[step.part];
    prefix.cost += support + instance_.Advance(prefix.cursor, step);
    // `cost` already has this step's own costs, and the potentials charge them again on leaving it.
    const Cost prepaid = support + instance_.prices().OfStep(step);
    if (prefix.cost + prefix.floor - prepaid > ceiling_) return;
    const Cursor& at = prefix.cursor;
    const auto [slot, added] = index_.try_emplace(
        {prefix.placed, std::bit_cast<uint64_t>(at.last), at.stalled ? -1 : at.clock},
        next_.size());
    if (added) {
      next_.push_back(prefix);
    } else if (prefix.cost < next_[slot->second].cost) {
      next_[slot->second] = prefix;
    }
  }

  const Instance& instance_;
  const Potentials& potentials_;
  const Cost ceiling_;
  std::vector<Word> bits_;
  std::vector<Prefix> layer_;
  std::vector<Prefix> next_;
  absl::flat_hash_map<std::tuple<Word, uint64_t, Millis>, size_t> index_;
  StepTree tree_;
  int effort_ = 0;
};

}  // namespace

Finding Exhaust(const Instance& instance, const Landscape& landscape, Cost ceiling,
                int64_t allowance, Meter& meter) {
  return Exhauster(instance, landscape, ceiling).Run(allowance, meter);
}

}  // namespace rejig
