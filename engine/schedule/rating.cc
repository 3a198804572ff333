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

static_assert(kAllTerms ==
                  (kLocalTerms | kTerms<SupportStability, Disruption, ResourceImpact, Waiting>),
              "a rating has to include each term that is not local");

Cost SupportCost(const Shop& shop, const Unit& unit, const std::vector<int>& parts) {
  const SupportStability& support = unit.problem().prices().term<SupportStability>();
  if (support.IsFree()) return 0;
  std::vector<char> placed(unit.problem().size());
  for (size_t part = 0; part < placed.size(); ++part)
    placed[part] = static_cast<char>(shop.tasks()[unit.first_task + part].started);
  Cost cost = 0;
  for (const int part : parts) {
    cost += support.Of(part, [&](int other) { return placed[other]; }).cost;
    placed[part] = 1;
  }
  return cost;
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
  // For a serial product, the prices of tool and direction changes already include their time.
  const bool prices_change_times = unit.routing->serial() && unit.routing->has_change_times;
  UnitRating rating;
  Cost cost = SupportCost(shop, unit, parts);
  Step last = unit.state->latest;
  Millis last_end = shop.now();
  Millis lost_work = 0;
  Millis change_time = 0;
  for (int position = unit.problem().size() - static_cast<int>(parts.size());
       const int part : parts) {
    const Booking& booking = builder.BookingOf(unit, part);
    const Step step = WithToolInHand(last, booking.step);
    cost += prices.OfLocalTerms(last, step) +
            prices.term<Disruption>().Of(last.part, tasks[part].old_predecessor).cost;
    if (booking.impacted) cost += prices.term<ResourceImpact>().Of(position).cost;
    if (!booking.timed()) {
      ++rating.lost_steps;
      lost_work += tasks[part].work;
    } else {
      last_end = std::max(last_end, booking.end);
      if (prices_change_times) change_time += ChangeTime(unit.problem().product(), last, step);
    }
    last = step;
    ++position;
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
