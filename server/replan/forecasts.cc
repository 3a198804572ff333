#include "server/replan/forecasts.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "engine/base/times.h"

namespace rejig {
namespace {

using schedule::kNever;

// The time by which the unit would finish, with that chance, in one more future. `finishes` is
// sorted.
Millis QuantileOf(const std::vector<Millis>& finishes, double chance) {
  const double count = static_cast<double>(finishes.size());
  const double place = std::clamp(chance * (count + 1) - 1, 0.0, count - 1);
  const Millis below = finishes[static_cast<size_t>(place)];
  const Millis above = finishes[static_cast<size_t>(std::ceil(place))];
  return below + std::llround((place - std::floor(place)) * static_cast<double>(above - below));
}

v1::Forecast ForecastOf(const std::vector<Millis>& finishes, Millis due) {
  v1::Forecast forecast;
  *forecast.mutable_median_finish_time() = StampOf(absl::FromUnixMillis(QuantileOf(finishes, 0.5)));
  *forecast.mutable_ninety_percent_finish_time() =
      StampOf(absl::FromUnixMillis(QuantileOf(finishes, 0.9)));
  if (due == kNever) return forecast;
  const double on_time =
      static_cast<double>(std::ranges::upper_bound(finishes, due) - finishes.begin());
  forecast.set_on_time_chance(std::round(100 * on_time / static_cast<double>(finishes.size())) /
                              100);
  return forecast;
}

// For a forecast whose futures are gone: the chance under a bell curve through its two times.
double OnTimeChanceOf(const v1::Forecast& forecast, Millis due) {
  constexpr double kDeviationsToNinetyPercent = 1.2816;
  const Millis median = schedule::RoundedDown(forecast.median_finish_time());
  const Millis margin = schedule::RoundedDown(forecast.ninety_percent_finish_time()) - median;
  if (margin <= 0) return median <= due ? 1 : 0;
  const double deviations =
      kDeviationsToNinetyPercent * static_cast<double>(due - median) / static_cast<double>(margin);
  return std::round(50 * std::erfc(-deviations / std::numbers::sqrt2)) / 100;
}

}  // namespace

std::optional<v1::Forecast> ForecastFor(const Job& job, const FloorPlan& floor, int index) {
  const schedule::Unit& unit = floor.shop->units()[index];
  if (unit.state->order.state() != v1::ORDER_STATE_OPEN) return std::nullopt;
  const Millis finish = floor.units[index].timetable->finish;
  if (!floor.finishes.empty()) {
    const std::vector<Millis>& finishes = floor.finishes[index];
    return finishes.empty() ? std::nullopt : std::optional(ForecastOf(finishes, unit.due));
  }
  if (!floor.uncertain)
    return finish < kNever ? std::optional(ForecastOf({finish}, unit.due)) : std::nullopt;

  const PublishedPlan* shown = job.orders[index].shown.get();
  if (shown == nullptr || !shown->forecast) return std::nullopt;
  v1::Forecast moved = *shown->forecast;
  const absl::Duration shift =
      absl::Milliseconds(std::max(finish, shown->finish) < kNever ? finish - shown->finish : 0);
  for (auto* time :
       {moved.mutable_median_finish_time(), moved.mutable_ninety_percent_finish_time()}) {
    *time = StampOf(std::max(job.now, TimeOf(*time) + shift));
  }
  if (unit.due == kNever) {
    moved.clear_on_time_chance();
  } else if (absl::AbsDuration(shift) >= absl::Minutes(1) || !moved.has_on_time_chance()) {
    moved.set_on_time_chance(OnTimeChanceOf(moved, unit.due));
  }
  return moved;
}

bool IsWorthShowing(const std::optional<v1::Forecast>& fresh, const PublishedPlan& shown,
                    absl::Time now) {
  constexpr double kShareOfTimeLeft = 0.05;
  constexpr double kChance = 0.15;
  if (!fresh || !shown.forecast) return fresh.has_value() != shown.forecast.has_value();
  const v1::Forecast& old = *shown.forecast;
  const absl::Duration leeway = std::max(
      absl::Minutes(1), (TimeOf(old.ninety_percent_finish_time()) - now) * kShareOfTimeLeft);
  const auto has_moved = [&](const auto& a, const auto& b) {
    return absl::AbsDuration(TimeOf(a) - TimeOf(b)) >= leeway;
  };
  return has_moved(fresh->median_finish_time(), old.median_finish_time()) ||
         has_moved(fresh->ninety_percent_finish_time(), old.ninety_percent_finish_time()) ||
         std::abs(fresh->on_time_chance() - old.on_time_chance()) >= kChance;
}

}  // namespace rejig
