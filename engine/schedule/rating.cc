#include "engine/schedule/rating.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace rejig::schedule {
namespace {

int CompareFirst(size_t count, const Rating& a, const Rating& b) {
  for (size_t i = 0; i < count; ++i) {
    const double difference = a.figures[i] - b.figures[i];
    if (std::abs(difference) > 1e-7 + 1e-12 * std::abs(a.figures[i]))
      return difference < 0 ? -1 : 1;
  }
  return 0;
}

Cost SupportCost(const Shop& shop, const Unit& unit, const std::vector<int>& parts) {
  const Problem& problem = unit.problem();
  std::vector<char> placed;
  placed.reserve(problem.size());
  for (int part = 0; part < problem.size(); ++part) {
    placed.push_back(static_cast<char>(shop.tasks()[unit.first_task + part].started));
  }
  int lacking = 0;
  for (const int part : parts) {
    const std::vector<int>& connected = problem.facts(part).connected;
    const auto support = std::ranges::find_if(connected, [&](int other) { return placed[other]; });
    lacking += 2 - (support == connected.end() ? 0 : problem.prices().Strength(part, *support));
    placed[part] = 1;
  }
  return lacking * problem.prices().support_stability;
}

struct UnitRating {
  int lost_steps = 0;
  double cost = 0;
  Millis finish = 0;
};

UnitRating RateUnit(const Builder& builder, int index) {
  const Shop& shop = builder.shop();
  const Unit& unit = shop.units()[index];
  const Prices& prices = unit.problem().prices();
  const std::vector<int>& parts = builder.PartsOf(index);
  const Task* tasks = &shop.tasks()[unit.first_task];
  // The prices of a serial product's changes already include their time.
  const bool prices_change_times = unit.routing->serial() && unit.routing->has_change_times;
  UnitRating rating;
  Cost cost = prices.support_stability > 0 ? SupportCost(shop, unit, parts) : 0;
  Step last = unit.state->latest;
  Millis last_end = shop.now();
  Millis lost_work = 0;
  Millis change_time = 0;
  for (int64_t steps_from_here = std::ssize(parts); const int part : parts) {
    const Booking& booking = builder.BookingOf(unit, part);
    const Step step = WithToolInHand(last, booking.step);
    if (unit.routing->prices_sequence || prices_change_times) {
      cost += prices.Station(step);
      if (last.part != kNone) cost += prices.Pair(last.part, part) + prices.Switch(last, step);
    }
    if (IsDisruption(last.part, tasks[part].old_predecessor)) cost += prices.disruption;
    if (booking.impacted) cost += prices.resource_impact * steps_from_here;
    if (!booking.timed()) {
      ++rating.lost_steps;
      lost_work += tasks[part].work;
    } else {
      last_end = std::max(last_end, booking.end);
      if (prices_change_times) change_time += ChangeTime(unit.problem().product(), last, step);
    }
    last = step;
    --steps_from_here;
  }
  // Work with no time counts as following at once, so that putting it off saves nothing.
  rating.finish = builder.FinishOf(index) < kNever ? builder.FinishOf(index) : last_end + lost_work;
  rating.cost = prices.Unscaled(cost) + FinishCost(shop, unit, rating.finish) -
                unit.routing->waiting_weight * static_cast<double>(change_time);
  if (unit.routing->weighted_only) rating.lost_steps = 0;
  return rating;
}

}  // namespace

int Rating::Compare(const Rating& other) const {
  return CompareFirst(figures.size(), *this, other);
}

bool Rating::Beats(const Rating& other) const {
  return CompareFirst(figures.size() - 1, *this, other) < 0;
}

double FinishCost(const Shop& shop, const Unit& unit, Millis finish) {
  return unit.routing->waiting_weight * static_cast<double>(finish - shop.now()) +
         unit.routing->lateness_weight *
             static_cast<double>(std::max<Millis>(0, finish - unit.due));
}

Rating Rate(const Builder& builder) {
  const Shop& shop = builder.shop();
  const int count = static_cast<int>(shop.units().size());
  Rating rating;
  rating.figures.resize(2 * shop.tier_count() + 1);
  for (int index = 0; index < count; ++index) {
    const UnitRating own = RateUnit(builder, index);
    const int tier = shop.units()[index].tier;
    rating.figures[2 * tier] += own.lost_steps;
    rating.figures[2 * tier + 1] += own.cost;
    rating.figures.back() += static_cast<double>(own.finish - shop.now()) * (count - index);
  }
  return rating;
}

}  // namespace rejig::schedule
