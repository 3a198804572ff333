#include "engine/search/island.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/base/audit.h"
#include "engine/disassembly/peel.h"
#include "engine/instance/choices.h"
#include "engine/search/beam.h"
#include "engine/search/branch.h"
#include "engine/search/exhaust.h"
#include "engine/search/repair.h"
#include "engine/search/tail.h"

namespace rejig {
namespace {

constexpr int kPopulation = 16;
// Any two members differ in the predecessors of at least one in this many parts.
constexpr int kPartsPerDifference = 10;
// With fewer members than this, one long run of annealing does better than breeding.
constexpr int kFewestMembers = 6;
// After this many children with no gain, the population is filled afresh.
constexpr int kPatience = 400;
constexpr int kMostArcsCrossed = 30;

// Below a temperature of about 0.1 a sequence hardly changes, and above about 0.5 little of it
// survives. kHealing is gentle enough to keep what is good in a warm start.
constexpr Cooling kHealing{0.2, 0.12};
// For the short run that shows whether annealing can improve on the builders' sequences.
constexpr Cooling kProbing{0.3, 0.1};
constexpr Cooling kLongRun{0.55, 0.12};
// These two start up to kHeatRange times hotter, at random, which is what makes members differ.
constexpr Cooling kForNewMember{0.4, 0.12};
constexpr Cooling kForChild{0.1, 0.1};
constexpr double kHeatRange = 4;

// Evaluations for each part. The first three are the lengths of annealing runs. The last two are
// what the meter is charged for mending a sequence and for admitting one.
constexpr int kHealingEffort = 15'000;
constexpr int kNewMemberEffort = 20'000;
constexpr int kChildEffort = 1'000;
constexpr int kMendEffort = 100;
constexpr int kAdmitEffort = 20;

// Each is a share of the evaluations left when its phase begins. The first few are small, as those
// phases only show which method suits the instance.
constexpr double kShareForEachTail = 0.012;
constexpr double kShareForWarmStart = 0.05;
constexpr double kShareForFirstTry = 0.06;
constexpr double kShareForExhausting = 0.3;
constexpr double kShareForWideBeams = 0.6;
constexpr double kShareForNewMembers = 0.5;
// Above 1, because the evaluations left are only an estimate. The annealer still cools in time for
// the real end of the budget.
constexpr double kAllThatIsLeft = 2;

// Up to this many parts, a beam may well be exhaustive.
constexpr int kProvableParts = 24;

Cooling Heated(Cooling cooling, Random& random) {
  return {cooling.from * std::pow(kHeatRange, random.Unit()), cooling.to};
}

}  // namespace

Island::Island(const Context& context, uint64_t seed, Meter meter)
    : context_(context),
      instance_(context.instance),
      landscape_(context.landscape),
      random_(seed),
      meter_(std::move(meter)),
      annealer_(instance_, landscape_.near, random_, meter_) {
  if (context.migrates) meter_.StopAlsoOn(context.incumbent.proven());
}

void Island::Evolve(const Sequence& first, const std::vector<Sequence>& warm) {
  Admit(first);
  ShortenTail();
  if (context_.is_warm) TakeInWarmStart(warm);
  Build();
  while (!done() && context_.ingredients.local_search) {
    FillPopulation();
    Breed();
  }
  if (proven_) context_.incumbent.NoteProven();
}

int64_t Island::Share(double share) const {
  // However long the budget, no single run should keep the caller from seeing progress.
  constexpr int64_t kLongestRun = 1'000'000'000;
  constexpr int64_t kMoreForEachPart = 2'000'000;
  const int64_t longest = kLongestRun + kMoreForEachPart * instance_.size();
  return std::min(longest,
                  static_cast<int64_t>(static_cast<double>(meter_.ExpectedLeft()) * share));
}

// Several short runs find the shortest tail more surely than one long one.
void Island::ShortenTail() {
  const Sequence best = pool_.best().sequence;
  const int64_t length = std::ssize(TailOf(instance_, best));
  // Without obstructions the tail's parts are settled, and only their places are left to choose.
  const int runs = instance_.rules().has_obstructions ? 6 : 2;
  constexpr int kEffortPerPairInTail = 3000;
  for (int run = 0; run < runs && length > 0 && !done(); ++run) {
    const int64_t effort =
        std::min(Share(kShareForEachTail), kEffortPerPairInTail * length * length);
    if (auto mended = MendWithTail(instance_, best, FindTail(instance_, effort, random_, meter_))) {
      Admit(*std::move(mended));
    }
    meter_.Spend(kMendEffort * instance_.size());
  }
}

void Island::TakeInWarmStart(const std::vector<Sequence>& warm) {
  const int64_t until = meter_.spent() + Share(kShareForWarmStart);
  for (size_t i = 1; i < warm.size() && meter_.spent() < until && !done(); ++i) {
    if (auto mended = Mend(instance_, warm[i])) Admit(PutOffWaits(instance_, *mended));
    meter_.Spend(2 * kMendEffort * instance_.size());
  }
  Anneal(pool_.best().sequence, kHealing, Share(kAllThatIsLeft, kHealingEffort));
}

// Tries each builder briefly, and gives the beam most of the budget if it gains more than
// annealing.
void Island::Build() {
  const Ingredients& ingredients = context_.ingredients;
  if (!ingredients.local_search) return RunBeams(Share(1));
  if (ingredients.builders) {
    RunBeams(Share(kShareForFirstTry));
    if (!landscape_.relaxation.arcs.empty()) RunBranches();
  }
  const Cost built = pool_.best().cost;
  Anneal(pool_.best().sequence, kProbing, Share(kShareForFirstTry, kNewMemberEffort));
  if (!ingredients.builders || done()) return;
  if (!BeamCanProve(instance_)) {
    if (instance_.size() > kMostExhaustedParts) return;
    Take(Exhaust(instance_, landscape_, Ceiling(), Share(kShareForExhausting), meter_));
  } else if (2 * (built - pool_.best().cost) <= last_beam_gain_ ||
             instance_.size() <= kProvableParts) {
    RunBeams(Share(kShareForWideBeams));
  }
}

// Restarts branch and bound with twice the effort for as long as that helps, because one bad early
// branch can trap a run.
void Island::RunBranches() {
  constexpr double kShares[] = {0.02, 0.04, 0.08, 0.16, 0.32};
  // A run with a smaller share is too short to show that branching cannot gain.
  constexpr double kShareThatTells = 0.08;
  for (const double share : kShares) {
    if (done()) return;
    const bool better =
        Take(Branch(instance_, landscape_.relaxation, Ceiling(), Share(share), random_, meter_));
    if (!better && share >= kShareThatTells) return;
  }
}

void Island::RunBeams(int64_t allowance) {
  // Each beam is kGrowth times as wide as the last, or as wide as the allowance has room for.
  constexpr double kGrowth = 4;
  constexpr double kLeastGrowth = 1.5;
  constexpr double kSafetyMargin = 0.8;
  // A state takes eight words, and two bits for each part.
  constexpr double kMostWordsInLayer = 4e6;
  const double widest = kMostWordsInLayer / (8 + instance_.problem().size() / 32.0);
  const int64_t until = meter_.spent() + allowance;

  while (!done()) {
    const double room = kSafetyMargin * static_cast<double>(until - meter_.spent()) /
                        static_cast<double>(beam_effort_ + 1);
    const double width = std::min(widest, width_ * (room < 2 * kGrowth ? room : kGrowth));
    if (width_ > 0 && width < kLeastGrowth * width_) break;
    width_ = std::max(1, static_cast<int>(width));
    BeamSettings settings{.width = width_, .ceiling = Ceiling(), .seed = random_.Next()};
    if (beam_keeps_tail_) settings.tail = TailOf(instance_, pool_.best().sequence);
    const int64_t began = meter_.spent();
    Finding finding = SearchBeam(instance_, landscape_, settings, meter_);
    beam_effort_ = meter_.spent() - began;
    // With precedence alone, no other tail can be as short.
    const bool tail_is_forced =
        instance_.prices().lost_step_penalty() > 0 && instance_.rules().has_only_precedence() &&
        settings.tail.size() == FindTail(instance_, 0, random_, meter_).size();
    if (finding.exhaustive && !settings.tail.empty() && !tail_is_forced) {
      finding.exhaustive = beam_keeps_tail_ = false;
    }
    const Cost before = pool_.best().cost;
    Take(finding);
    last_beam_gain_ = before - pool_.best().cost;
  }
}

bool Island::Take(const Finding& finding) {
  const Cost before = pool_.best().cost;
  if (!finding.sequence.empty()) Admit(finding.sequence);
  proven_ = proven_ || finding.exhaustive;
  return pool_.best().cost < before;
}

void Island::FillPopulation() {
  const int64_t effort = int64_t{kNewMemberEffort} * instance_.size();
  const int64_t members = std::min<int64_t>(kPopulation, Share(kShareForNewMembers) / effort);
  if (members < kFewestMembers)
    return Anneal(pool_.best().sequence, kLongRun, Share(kAllThatIsLeft));
  for (int i = 0; i < members; ++i)
    Anneal(pool_.best().sequence, Heated(kForNewMember, random_), effort);
}

// Breeds until kPatience children in a row have failed to improve on the best.
void Island::Breed() {
  for (int idle = 0; idle < kPatience && !done(); ++idle) {
    const Cost best = pool_.best().cost;
    Sequence child = PickParent();
    if (context_.ingredients.crossover) {
      const Sequence& father = PickParent();
      child = annealer_.Cross(child, father, 1 + random_.Below(kMostArcsCrossed));
    }
    // Annealing from a random temperature serves as the mutation.
    Anneal(child, Heated(kForChild, random_), int64_t{kChildEffort} * instance_.size());
    if (pool_.best().cost < best) idle = 0;
  }
}

const Sequence& Island::PickParent() {
  const int size = static_cast<int>(pool_.members().size());
  const int rank = random_.Below(size);
  return pool_.members()[std::min(rank, random_.Below(size))].sequence;
}

void Island::Anneal(const Sequence& sequence, Cooling cooling, int64_t evaluations) {
  if (done()) return;
  Sequence annealed = annealer_.Run(sequence, cooling, evaluations);
  if (!meter_.exhausted()) annealed = ChooseSteps(instance_, PartsOf(annealed));
  Admit(std::move(annealed));
}

void Island::Admit(Sequence sequence) {
  const int spacing = 1 + instance_.size() / kPartsPerDifference;
  const Cost cost = instance_.Evaluate(sequence);
  REJIG_AUDIT(KeepsRules(instance_, sequence));
  REJIG_AUDIT(cost >= landscape_.lower_bound);
  pool_.Admit({std::move(sequence), cost}, kPopulation, spacing);
  context_.incumbent.Offer(pool_.best(), meter_.spent());
  if (context_.migrates) {
    if (auto migrant = context_.incumbent.BetterThan(pool_.best().cost)) {
      pool_.Admit(*std::move(migrant), kPopulation, spacing);
    }
  }
  meter_.Spend(kAdmitEffort * instance_.size());
  proven_ = proven_ || Ceiling() < landscape_.lower_bound;
}

}  // namespace rejig
