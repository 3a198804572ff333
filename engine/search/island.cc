#include "engine/search/island.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/model/choices.h"
#include "engine/model/peel.h"
#include "engine/search/beam.h"
#include "engine/search/branch.h"
#include "engine/search/exhaust.h"
#include "engine/search/repair.h"
#include "engine/search/tail.h"

namespace rejig {

Island::Island(const Surroundings& surroundings, uint64_t seed, Meter meter)
    : surroundings_(surroundings),
      instance_(surroundings.instance),
      landscape_(surroundings.landscape),
      random_(seed),
      meter_(std::move(meter)),
      annealer_(instance_, landscape_.near, random_, meter_),
      capacity_(16) {
  if (surroundings.migrates) meter_.StopAlsoOn(surroundings.podium.closed());
}

void Island::Evolve(const Sequence& first, const std::vector<Sequence>& warm) {
  Admit(first);
  ShortenTail();
  for (size_t i = 1; i < warm.size() && meter_.used() < 0.2; ++i) {
    if (auto mended = Mend(instance_, warm[i])) Admit(PutOffWaits(instance_, *mended));
    meter_.Spend(100 * instance_.size());
  }
  if (!warm.empty() || !instance_.previous().empty()) {
    Educate(pool_.best().sequence,
            {0.2, 0.1, std::min<int64_t>(Share(0.9), 12000 * instance_.size())});
  }
  Build();
  while (!done()) {
    Found();
    Breed();
  }
  if (proven_) surroundings_.podium.Close();
}

int64_t Island::Share(double share) const {
  // However long the budget, no single run should keep the caller from seeing progress.
  const int64_t longest = int64_t{2'000'000} * (instance_.size() + 500);
  return std::min(longest,
                  static_cast<int64_t>(static_cast<double>(meter_.ExpectedLeft()) * share));
}

void Island::ShortenTail() {
  const Sequence best = pool_.best().sequence;
  const int64_t length = std::ssize(TailOf(instance_, best));
  if (length == 0) return;
  for (int round = 0; round < 4 && !done(); ++round) {
    const int64_t effort = std::min(Share(0.02), 2000 * length * length);
    if (auto mended = MendWithTail(instance_, best, FindTail(instance_, effort, random_, meter_))) {
      Admit(*std::move(mended));
    }
    meter_.Spend(100 * instance_.size());
  }
}

void Island::Build() {
  const Ingredients& ingredients = surroundings_.ingredients;
  if (!ingredients.local_search) {
    RunBeams(Share(1));
    return;
  }
  if (ingredients.beam) RunBeams(Share(0.06));
  if (!landscape_.relaxation.arcs.empty()) {
    for (double share = 0.02; share < 0.5 && !done(); share *= 2) {
      const bool better =
          Take(Branch(instance_, landscape_.relaxation, Ceiling(), Share(share), random_, meter_));
      if (!better && share > 0.05) break;
    }
  }
  const Cost built = pool_.best().cost;
  Educate(pool_.best().sequence,
          {0.3, 0.1, std::min<int64_t>(Share(0.06), 20'000 * instance_.size())});
  if (instance_.availability().timed()) {
    if (instance_.size() <= kMostExhaustedParts && !done()) {
      Take(Exhaust(instance_, landscape_, Ceiling(), Share(0.3), meter_));
    }
  } else if (ingredients.beam &&
             (2 * (built - pool_.best().cost) <= last_beam_gain_ || instance_.size() <= 24)) {
    RunBeams(Share(0.6));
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
        instance_.prices().lost_step > 0 && !instance_.rules().has_groups &&
        !instance_.rules().has_obstructions &&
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

void Island::Found() {
  const int64_t effort = int64_t{20'000} * instance_.size();
  const int64_t founders = std::min<int64_t>(capacity_, Share(0.5) / effort);
  if (founders < 6) {
    Educate(pool_.best().sequence, {0.5, 0.12, Share(2)});
    return;
  }
  for (int i = 0; i < founders && !done(); ++i) {
    const double heat = 0.4 * std::pow(4.0, random_.Unit());
    Educate(pool_.best().sequence, {heat, 0.12, effort});
  }
}

void Island::Breed() {
  Cost best = pool_.best().cost;
  for (int idle = 0; idle < 400 && !done(); ++idle) {
    Sequence child = PickParent();
    if (surroundings_.ingredients.crossover && 30 > 0) {
      child = annealer_.Cross(child, PickParent(), 1 + random_.Below(30));
    }
    const double heat = 0.1 * std::pow(4.0, random_.Unit());
    Educate(child, {heat, 0.1, int64_t{1000} * instance_.size()});
    if (pool_.best().cost < best) {
      best = pool_.best().cost;
      idle = 0;
    }
  }
}

const Sequence& Island::PickParent() {
  const int size = static_cast<int>(pool_.members().size());
  const int rank = random_.Below(size);
  return pool_.members()[std::min(rank, random_.Below(size))].sequence;
}

void Island::Educate(const Sequence& sequence, const Cooling& cooling) {
  if (done() || !surroundings_.ingredients.local_search) return;
  Sequence annealed = annealer_.Run(sequence, cooling);
  if (!meter_.exhausted()) annealed = ChooseSteps(instance_, PartsOf(annealed));
  Admit(std::move(annealed));
}

void Island::Admit(Sequence sequence) {
  const int spacing = 1 + static_cast<int>(0.1 * instance_.size());
  const Cost cost = instance_.Evaluate(sequence);
  pool_.Admit({std::move(sequence), cost}, capacity_, spacing);
  surroundings_.podium.Offer(pool_.best(), meter_.spent());
  if (surroundings_.migrates) {
    if (auto migrant = surroundings_.podium.BetterThan(pool_.best().cost)) {
      pool_.Admit(*std::move(migrant), capacity_, spacing);
    }
  }
  meter_.Spend(20 * instance_.size());
  proven_ = proven_ || Ceiling() < landscape_.lower_bound;
}

}  // namespace rejig
