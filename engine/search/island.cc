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
// Evaluations for each part, to anneal a founder and to educate a child.
constexpr int kFounderEffort = 20'000;
constexpr int kChildEffort = 1'000;
// What mending a sequence is worth in evaluations, for each part.
constexpr int kMendEffort = 100;
// Up to so many parts, a beam may well be exhaustive.
constexpr int kProvableParts = 24;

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
  const int64_t longest = int64_t{2'000'000} * (instance_.size() + 500);
  return std::min(longest,
                  static_cast<int64_t>(static_cast<double>(meter_.ExpectedLeft()) * share));
}

// Several short runs find the shortest tail more surely than one long one.
void Island::ShortenTail() {
  const Sequence best = pool_.best().sequence;
  const int64_t length = std::ssize(TailOf(instance_, best));
  const int runs = instance_.rules().has_obstructions ? 6 : 2;
  for (int run = 0; run < runs && length > 0 && !done(); ++run) {
    const int64_t effort = std::min(Share(0.012), 3000 * length * length);
    if (auto mended = MendWithTail(instance_, best, FindTail(instance_, effort, random_, meter_))) {
      Admit(*std::move(mended));
    }
    meter_.Spend(kMendEffort * instance_.size());
  }
}

// Takes in the old population, and heals the best gently enough to keep what is good in it.
void Island::TakeInWarmStart(const std::vector<Sequence>& warm) {
  const int64_t until = meter_.spent() + Share(0.05);
  for (size_t i = 1; i < warm.size() && meter_.spent() < until && !done(); ++i) {
    if (auto mended = Mend(instance_, warm[i])) Admit(PutOffWaits(instance_, *mended));
    meter_.Spend(2 * kMendEffort * instance_.size());
  }
  Anneal(pool_.best().sequence, {0.2, 0.12, Share(2, 15000)});
}

// Tries each builder briefly, and gives the beam most of the budget if it gains more than
// annealing.
void Island::Build() {
  const Ingredients& ingredients = context_.ingredients;
  if (!ingredients.local_search) return RunBeams(Share(1));
  if (ingredients.builders) {
    RunBeams(Share(0.06));
    if (!landscape_.relaxation.arcs.empty()) RunBranches();
  }
  const Cost built = pool_.best().cost;
  Anneal(pool_.best().sequence, {0.3, 0.1, Share(0.06, kFounderEffort)});
  if (!ingredients.builders || done()) return;
  if (!BeamCanProve(instance_)) {
    if (instance_.size() > kMostExhaustedParts) return;
    Take(Exhaust(instance_, landscape_, Ceiling(), Share(0.3), meter_));
  } else if (2 * (built - pool_.best().cost) <= last_beam_gain_ ||
             instance_.size() <= kProvableParts) {
    RunBeams(Share(0.6));
  }
}

// Restarts with twice the effort for as long as that helps, as one bad early branch can trap a run.
void Island::RunBranches() {
  for (const double share : {0.02, 0.04, 0.08, 0.16, 0.32}) {
    if (done()) return;
    const bool better =
        Take(Branch(instance_, landscape_.relaxation, Ceiling(), Share(share), random_, meter_));
    if (!better && share > 0.05) return;
  }
}

void Island::RunBeams(int64_t allowance) {
  constexpr double kGrowth = 4;
  const double widest = 4e6 / (8 + instance_.problem().size() / 32.0);
  const int64_t until = meter_.spent() + allowance;

  while (!done()) {
    const double room =
        0.8 * static_cast<double>(until - meter_.spent()) / static_cast<double>(beam_effort_ + 1);
    const double width = std::min(widest, width_ * (room < 2 * kGrowth ? room : kGrowth));
    if (width_ > 0 && width < 1.5 * width_) break;
    width_ = std::max(1, static_cast<int>(width));
    BeamSettings settings{.width = width_, .ceiling = Ceiling(), .seed = random_.Next()};
    if (beam_keeps_tail_) settings.tail = TailOf(instance_, pool_.best().sequence);
    const int64_t began = meter_.spent();
    Finding finding = SearchBeam(instance_, landscape_, settings, meter_);
    beam_effort_ = meter_.spent() - began;
    // With precedence alone, no other tail can be as short.
    const bool tail_is_forced =
        instance_.prices().lost_step() > 0 && instance_.rules().has_only_precedence() &&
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

// Fills the population with runs of varied heat. If the budget cannot pay for enough of them, one
// long run does better.
void Island::FillPopulation() {
  constexpr int kFewestFounders = 6;
  const int64_t effort = int64_t{kFounderEffort} * instance_.size();
  const int64_t founders = std::min<int64_t>(kPopulation, Share(0.5) / effort);
  if (founders < kFewestFounders) return Anneal(pool_.best().sequence, {0.55, 0.12, Share(2)});
  for (int i = 0; i < founders; ++i) {
    Anneal(pool_.best().sequence, {0.4 * std::pow(4, random_.Unit()), 0.12, effort});
  }
}

// Goes on until the best has stood for long.
void Island::Breed() {
  constexpr int kPatience = 400;
  constexpr int kMostArcs = 30;
  for (int idle = 0; idle < kPatience && !done(); ++idle) {
    const Cost best = pool_.best().cost;
    Sequence child = PickParent();
    if (context_.ingredients.crossover) {
      const Sequence& father = PickParent();
      child = annealer_.Cross(child, father, 1 + random_.Below(kMostArcs));
    }
    // The heat is the mutation.
    Anneal(child,
           {0.1 * std::pow(4, random_.Unit()), 0.1, int64_t{kChildEffort} * instance_.size()});
    if (pool_.best().cost < best) idle = 0;
  }
}

const Sequence& Island::PickParent() {
  const int size = static_cast<int>(pool_.members().size());
  const int rank = random_.Below(size);
  return pool_.members()[std::min(rank, random_.Below(size))].sequence;
}

void Island::Anneal(const Sequence& sequence, const Cooling& cooling) {
  if (done()) return;
  Sequence annealed = annealer_.Run(sequence, cooling);
  if (!meter_.exhausted()) annealed = ChooseSteps(instance_, PartsOf(annealed));
  Admit(std::move(annealed));
}

void Island::Admit(Sequence sequence) {
  const int spacing = 1 + instance_.size() / 10;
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
  meter_.Spend(20 * instance_.size());
  proven_ = proven_ || Ceiling() < landscape_.lower_bound;
}

}  // namespace rejig
