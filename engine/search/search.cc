#include "engine/search/search.h"

#include <algorithm>
#include <utility>

#include "engine/model/choices.h"
#include "engine/model/deadlocks.h"
#include "engine/model/peel.h"
#include "engine/model/status_macros.h"
#include "engine/search/anneal.h"
#include "engine/search/beam.h"
#include "engine/search/exhaust.h"
#include "engine/search/repair.h"
#include "engine/search/tail.h"

namespace rejig {
namespace {

void KeepCheaper(const Instance& instance, Sequence& best, std::optional<Sequence> other) {
  if (other && instance.Evaluate(*other) < instance.Evaluate(best)) best = *std::move(other);
}

absl::StatusOr<Sequence> FirstSequence(const Instance& instance, const std::vector<Sequence>& warm,
                                       Random& random, Meter& meter) {
  const Sequence& old = warm.empty() ? instance.previous() : warm.front();
  std::optional<Sequence> best = Mend(instance, old);
  if (!best) {
    Meter patient = PatientMeter();
    REJIG_ASSIGN_OR_RETURN(
        const std::vector<int> order,
        FindOrder(instance.rules(), instance.problem().vocabulary().parts, PartsOf(old), patient));
    best = ChooseSteps(instance, order);
  }
  if (const std::vector<int> tail = FindTail(instance, 20'000, random, meter); !tail.empty()) {
    KeepCheaper(instance, *best, PutOffWaits(instance, *best));
    KeepCheaper(instance, *best, MendWithTail(instance, *best, tail));
  }
  if (instance.availability().timed()) KeepCheaper(instance, *best, PutOffWaits(instance, *best));
  return *best;
}

}  // namespace

absl::StatusOr<SearchResult> RepairQuickly(const Instance& instance,
                                           const std::vector<Sequence>& warm) {
  Random random(1);
  Meter meter({});
  REJIG_ASSIGN_OR_RETURN(Sequence best, FirstSequence(instance, warm, random, meter));
  const Neighbourhood near = QuickNeighbourhood(instance);
  const int64_t effort = std::min(40'000, 40 * instance.size() * instance.size());
  KeepCheaper(instance, best,
              Annealer(instance, near, random, meter).Run(best, {0.1, 0.02, effort}));
  SearchResult result{.population = warm, .proven = best.empty(), .evaluations = meter.spent()};
  result.population.insert(result.population.begin(), std::move(best));
  result.population.resize(std::min<size_t>(result.population.size(), 8));
  return result;
}

absl::StatusOr<SearchResult> Search(const Instance& instance, const SearchSettings& settings,
                                    const std::vector<Sequence>& warm) {
  Random random(settings.seed);
  Meter meter(settings.budget);
  REJIG_ASSIGN_OR_RETURN(Sequence best, FirstSequence(instance, warm, random, meter));
  if (best.empty()) return SearchResult{.population = {best}, .proven = true};
  const std::optional<Landscape> landscape = Survey(instance, meter);
  if (!landscape) return SearchResult{.population = {best}};
  SearchResult result{.lower_bound = landscape->lower_bound};
  const auto ceiling = [&] { return instance.NextBelow(instance.Evaluate(best)); };
  std::vector<int> tail = FindTail(instance, meter.ExpectedLeft() * 0.03, random, meter);
  KeepCheaper(instance, best, MendWithTail(instance, best, tail));
  if (instance.size() < 16 || instance.rules().has_groups || instance.prices().lost_step == 0)
    tail.clear();
  for (int width = 1; meter.used() < 0.5;) {
    const double used = meter.used();
    const BeamResult found =
        SearchBeam(instance, *landscape, {width, ceiling(), tail, random.Next()}, meter);
    if (!found.sequence.empty()) KeepCheaper(instance, best, found.sequence);
    result.proven = found.exhaustive && tail.empty();
    if (found.exhaustive) break;
    const double room = (0.5 - meter.used()) / std::max(1e-6, meter.used() - used) * 0.75;
    if (room < 1.5) break;
    width = std::min(1e6, width * (room < 16 ? room : 4));
  }
  if (instance.availability().timed() && instance.size() <= kMostExhaustedParts) {
    const BeamResult found =
        Exhaust(instance, *landscape, ceiling(), meter.ExpectedLeft() / 2, meter);
    if (!found.sequence.empty()) KeepCheaper(instance, best, found.sequence);
    result.proven = found.exhaustive;
  }
  Annealer annealer(instance, landscape->near, random, meter);
  for (int runs = 1; runs > 0 && !result.proven; --runs) {
    const Sequence found = annealer.Run(best, {0.3, 0.1, meter.ExpectedLeft() / runs});
    KeepCheaper(instance, best, ChooseSteps(instance, PartsOf(found)));
  }
  result.proven = result.proven && instance.exact();
  result.population = {best};
  result.evaluations = meter.spent();
  return result;
}

}  // namespace rejig
