#include "engine/search/search.h"

#include <algorithm>
#include <deque>
#include <thread>
#include <utility>

#include "engine/base/status_macros.h"
#include "engine/disassembly/deadlocks.h"
#include "engine/disassembly/peel.h"
#include "engine/instance/choices.h"
#include "engine/search/anneal.h"
#include "engine/search/island.h"
#include "engine/search/repair.h"
#include "engine/search/tail.h"

namespace rejig {
namespace {

constexpr int kMostThreads = 64;
// How many sequences are handed back as the next warm start.
constexpr int kKept = 16;

// These keep a repair to about a millisecond. They are the evaluations for finding its tail and for
// annealing, and a cap for each pair of parts, which cuts annealing short where few are left.
constexpr int kRepairTailEffort = 10'000;
constexpr int kRepairEffort = 12'000;
constexpr int kRepairEffortPerPair = 40;
// So cold that a repair makes few moves other than those that lower the cost.
constexpr Cooling kRepairCooling{0.1, 0.05};
// For a budget that allows annealing alone. A warm start has more to lose by heat.
constexpr Cooling kFromWarmStart{0.2, 0.1};
constexpr Cooling kFromColdStart{0.4, 0.1};

// Budgets, in evaluations for each pair of parts. Above the first, analysing the landscape leaves
// enough to search with. Above the second, the analysis may still pay for a cold start.
constexpr int kAmpleForAnalysis = 12;
constexpr int kLeastForAnalysis = 3;
// A tight budget is divided by this to give the effort for a sequence to fall back on.
constexpr int kPartsOfTightBudget = 6;

void KeepCheaper(const Instance& instance, Sequence& best, std::optional<Sequence> other) {
  if (other && instance.Evaluate(*other) < instance.Evaluate(best)) best = *std::move(other);
}

absl::StatusOr<Sequence> FirstSequence(const Instance& instance, const std::vector<Sequence>& warm,
                                       Random& random, Meter& meter) {
  const Sequence& old = warm.empty() ? instance.previous() : warm.front();
  std::optional<Sequence> best = Mend(instance, old);
  if (!best) {
    REJIG_ASSIGN_OR_RETURN(const std::vector<int> permutation,
                           FindPermutation(instance.rules(), instance.problem().vocabulary().parts,
                                           PartsOf(old), meter));
    best = ChooseSteps(instance, permutation);
  }
  if (const std::vector<int> tail = FindTail(instance, kRepairTailEffort, random, meter);
      !tail.empty()) {
    KeepCheaper(instance, *best, PutOffWaits(instance, *best));
    KeepCheaper(instance, *best, MendWithTail(instance, *best, tail));
  }
  if (instance.availability().timed()) KeepCheaper(instance, *best, PutOffWaits(instance, *best));
  return *best;
}

// The local search alone, with neighbours that take no analysis to find.
SearchResult AnnealAlone(const Instance& instance, Sequence best, Cooling cooling,
                         int64_t evaluations, const std::vector<Sequence>& warm, Random& random,
                         Meter& meter) {
  if (!meter.exhausted()) {
    const Neighbourhood near = QuickNeighbourhood(instance);
    best = Annealer(instance, near, random, meter).Run(best, cooling, evaluations);
  }
  SearchResult result{.population = warm, .proven = best.empty(), .evaluations = meter.spent()};
  result.population.insert(result.population.begin(), std::move(best));
  result.population.resize(std::min<size_t>(result.population.size(), kKept));
  return result;
}

SearchResult Gather(const std::deque<Island>& islands, int64_t spent_before) {
  SearchResult result{.evaluations = spent_before};
  Pool pool;
  for (const Island& island : islands) {
    for (const Individual& member : island.pool().members()) pool.Admit(member, kKept, 1);
    result.proven = result.proven || island.proven();
    result.evaluations += island.spent() - spent_before;
  }
  for (const Individual& member : pool.members()) result.population.push_back(member.sequence);
  return result;
}

}  // namespace

absl::StatusOr<SearchResult> RepairQuickly(const Instance& instance,
                                           const std::vector<Sequence>& warm) {
  Random random(1);
  Meter meter = PatientMeter();
  REJIG_ASSIGN_OR_RETURN(const Sequence first, FirstSequence(instance, warm, random, meter));
  const int64_t effort =
      std::min(kRepairEffort, kRepairEffortPerPair * instance.size() * instance.size());
  return AnnealAlone(instance, first, kRepairCooling, effort, warm, random, meter);
}

absl::StatusOr<SearchResult> Search(const Instance& instance, const SearchSettings& settings,
                                    const std::vector<Sequence>& warm) {
  Random random(settings.seed);
  Meter for_first(settings.budget);
  REJIG_ASSIGN_OR_RETURN(Sequence first, FirstSequence(instance, warm, random, for_first));
  // A fresh meter, because the work so far says little about the pace of evaluations.
  Meter meter(settings.budget);
  if (first.empty()) return SearchResult{.population = {first}, .proven = true};
  Incumbent incumbent(settings.on_better);
  incumbent.Offer({first, instance.Evaluate(first)}, meter.spent());
  // Analysing the landscape pays only if it leaves most of the budget. A warm start, which is good
  // already, has less to gain from it.
  const bool is_warm = !warm.empty() || !instance.previous().empty();
  const int64_t pairs = int64_t{instance.size()} * instance.size();
  const int64_t left = meter.ExpectedLeft();
  const bool is_tight = left <= kAmpleForAnalysis * pairs;
  const bool analyzes = !is_tight || (!is_warm && left > kLeastForAnalysis * pairs);
  // The analysis may use up a tight budget, so first anneal a fair sequence to fall back on.
  if (analyzes && is_tight) {
    first =
        AnnealAlone(instance, first, kFromColdStart, left / kPartsOfTightBudget, {}, random, meter)
            .population[0];
  }
  const std::optional<Landscape> landscape =
      analyzes ? AnalyzeLandscape(instance, meter) : std::nullopt;
  if (!landscape) {
    // Twice what is left, since that is only an estimate. The annealer cools in time for the real
    // end.
    SearchResult result = AnnealAlone(instance, first, is_warm ? kFromWarmStart : kFromColdStart,
                                      2 * meter.ExpectedLeft(), warm, random, meter);
    incumbent.Offer({result.population[0], instance.Evaluate(result.population[0])}, meter.spent());
    return result;
  }

  const Island::Context context{instance,
                                *landscape,
                                settings.ingredients,
                                incumbent,
                                is_warm,
                                /*migrates=*/settings.threads > 1 && !settings.budget.evaluations};
  std::deque<Island> islands;
  for (int i = 0; i < std::clamp(settings.threads, 1, kMostThreads); ++i) {
    islands.emplace_back(context, random.Next(), meter);
  }
  {
    std::vector<std::jthread> threads;
    for (size_t i = 1; i < islands.size(); ++i) {
      threads.emplace_back([&, i] { islands[i].Evolve(first, warm); });
    }
    islands[0].Evolve(first, warm);
  }
  SearchResult result = Gather(islands, meter.spent());
  result.lower_bound = landscape->lower_bound;
  result.proven = result.proven && instance.exact();
  return result;
}

}  // namespace rejig
