#include "engine/schedule/futures/future.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace rejig::futures {
namespace {

using EventKind = Future::Event::Kind;

// Bounds the work for a resource that is declared to fail every few seconds.
constexpr int kMostOutagesOfResource = 2000;
// How much step times are taken to vary until the floor has learned the true figure.
constexpr double kUsualStepSpread = 0.1;

Millis Scaled(Millis length, double factor) {
  return static_cast<Millis>(static_cast<double>(length) * factor);
}

Millis Exponential(Millis mean, Random& random) {
  return 1 + Scaled(mean, -std::log(1 - random.Unit()));
}

// Draws the return time of a resource that is away now.
Millis DrawReturn(const FlatPool& pool, Millis now, Random& random) {
  constexpr int kTries = 8;
  const schedule::Reliability& known = pool.reliability;
  for (int i = 0; pool.outage.until < kNever && i < kTries; ++i) {
    const double factor = known.estimate_factor * std::exp(known.estimate_spread * Bell(random));
    const Millis back = pool.outage.from + Scaled(pool.outage.until - pool.outage.from, factor);
    if (back > now) return back;
  }
  if (known.mean_down == 0) return pool.outage.until;
  // An outage that has lasted far longer than usual is likely to go on for longer too.
  return now + Exponential(std::max(known.mean_down, (now - pool.outage.from) / 3), random);
}

void AddDeliveriesAndSort(const FlatShop& flat, Future& future) {
  for (int resource = 0; resource < flat.resource_count; ++resource) {
    const int stock = flat.shop.StockOf(resource);
    if (stock == kNone) continue;
    for (const schedule::Delivery& delivery : flat.shop.FactsOf(resource)->deliveries) {
      future.events.push_back(
          {delivery.time, EventKind::kDelivery, stock, schedule::Millionths(delivery.quantity)});
    }
  }
  std::ranges::sort(future.events, {}, [](const Future::Event& event) {
    return std::tuple(event.time, event.kind, event.pool);
  });
}

}  // namespace

Future AsPlanned(const FlatShop& flat) {
  Future future;
  for (int pool = 0; pool < flat.resource_count; ++pool) {
    const Millis back = flat.pools[pool].outage.until;
    if (back < kNever) future.events.push_back({back, EventKind::kUp, pool});
  }
  AddDeliveriesAndSort(flat, future);
  for (const FlatStep& step : flat.steps) future.lengths.push_back(step.work);
  return future;
}

void Draw(const FlatShop& flat, Millis horizon, uint64_t seed, Future& future) {
  future.events.clear();
  for (int index = 0; index < flat.resource_count; ++index) {
    const FlatPool& pool = flat.pools[index];
    const schedule::Reliability& known = pool.reliability;
    Random random(seed ^ pool.key);
    Millis time = flat.shop.now();
    if (pool.outage.from < kNever) {
      time = DrawReturn(pool, time, random);
      if (time < kNever) future.events.push_back({time, EventKind::kUp, index});
    }
    for (int i = 0; known.breaks_down() && i < kMostOutagesOfResource; ++i) {
      time += Exponential(known.mean_up, random);
      if (time >= horizon) break;
      future.events.push_back({time, EventKind::kDown, index});
      time += Exponential(known.mean_down, random);
      future.events.push_back({time, EventKind::kUp, index});
    }
  }
  AddDeliveriesAndSort(flat, future);

  future.lengths.resize(flat.steps.size());
  for (size_t index = 0; index < flat.units.size(); ++index) {
    const FlatUnit& unit = flat.units[index];
    const double spread = flat.shop.state().units[index].step_spread.value_or(kUsualStepSpread);
    Random random(seed ^ unit.key);
    for (int i = unit.first; i < unit.end; ++i) {
      // A log-normal factor with a mean of 1, with exp() cut off after its quadratic term.
      const double shift = spread * Bell(random);
      future.lengths[i] =
          Scaled(flat.steps[i].work, (1 + shift + shift * shift / 2) / (1 + spread * spread / 2));
    }
  }
}

}  // namespace rejig::futures
