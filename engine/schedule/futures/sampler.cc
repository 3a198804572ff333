#include "engine/schedule/futures/sampler.h"

#include <algorithm>
#include <cmath>

namespace rejig::futures {
namespace {

// Playing one step counts as this many of a Budget's evaluations, as it takes about as long.
constexpr int kEvaluationsPerStep = 12;

}  // namespace

Sampler::Sampler(const FlatShop& flat, uint64_t seed) : flat_(flat), rollout_(flat), random_(seed) {
  for (const FlatUnit& unit : flat.units) {
    if (unit.source->opens == kNever) continue;
    reach_ = std::max(reach_, unit.source->opens - flat.shop.now() +
                                  2 * unit.work / unit.source->routing->max_parallel_steps);
  }
}

void Sampler::Draw() {
  futures::Draw(flat_, flat_.shop.now() + reach_, random_.Next(), future_);
  meter_.Spend(std::ssize(future_.events) + std::ssize(future_.lengths));
}

double Sampler::Play(const Policy& policy, schedule::StepList* list) {
  constexpr int kSetUpSteps = 8;
  const double cost = rollout_.Play(policy, future_, list);
  meter_.Spend(kEvaluationsPerStep * (std::ssize(flat_.steps) + kSetUpSteps) +
               std::ssize(future_.events));
  for (int unit = 0; unit < std::ssize(flat_.units); ++unit) {
    reach_ = std::max(reach_, (rollout_.RatedFinishOf(unit) - flat_.shop.now()) * 5 / 4);
  }
  return cost;
}

bool Tally::IsClearlyPositive(double errors) const {
  constexpr int kFewest = 4;
  constexpr double kRounding = 1e-6;
  if (count_ < kFewest) return false;
  const double mean = sum_ / count_;
  const double variance = std::max(0.0, squares_ - sum_ * mean) / (count_ - 1);
  // A few futures say little of the variance, so widen the margin, roughly as Student's t does.
  errors *= 1 + 3.0 / count_;
  return mean > kRounding + errors * std::sqrt(variance / count_);
}

std::vector<std::vector<Millis>> SampleFinishes(Sampler& sampler, const Policy& policy) {
  constexpr size_t kFewestFutures = 9;
  constexpr size_t kMostFutures = 199;
  // The first play only shows how far ahead breakdowns have to be drawn.
  sampler.Draw();
  sampler.Play(policy);
  std::vector<std::vector<Millis>> finishes(policy.size());
  size_t count = 0;
  for (; count < kFewestFutures || (count < kMostFutures && !sampler.exhausted()); ++count) {
    sampler.Draw();
    sampler.Play(policy);
    for (int unit = 0; unit < std::ssize(policy); ++unit) {
      const Millis finish = sampler.rollout().FinishOf(unit);
      if (finish < kNever) finishes[unit].push_back(finish);
    }
  }
  for (std::vector<Millis>& own : finishes) {
    // A policy can run into a deadlock over holds, which a schedule never would.
    if (own.size() < count / 2) own.clear();
    std::ranges::sort(own);
  }
  return finishes;
}

}  // namespace rejig::futures
