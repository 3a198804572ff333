#include "server/replan/publishing.h"

#include <algorithm>
#include <optional>

#include "engine/base/status_macros.h"
#include "engine/schedule/check/sharing.h"
#include "server/replan/differences.h"
#include "server/replan/forecasts.h"
#include "server/replan/moves.h"

namespace rejig {
namespace {

Difference DifferenceFor(const JobOrder& order, const schedule::Timetable& fresh) {
  const PublishedPlan* shown = order.shown.get();
  if (shown == nullptr || !shown->timetable ||
      shown->product_revision != order.state->order.product_revision()) {
    return Difference::kPressing;
  }
  return DifferenceBetween(*shown->timetable, fresh);
}

bool IsAboutTheOrderItself(const v1::Cause& cause) {
  return cause.resource_id().empty() && cause.kind() != v1::CAUSE_KIND_OTHER_ORDER;
}

bool HaveSameSequence(const schedule::Timetable& a, const schedule::Timetable& b) {
  const auto parts_of = [](const schedule::Timetable& timetable) {
    std::vector<int16_t> parts;
    parts.reserve(timetable.started.size() + timetable.bookings.size());
    for (const Step step : timetable.started) parts.push_back(step.part);
    for (const schedule::Booking& booking : timetable.bookings) parts.push_back(booking.step.part);
    return parts;
  };
  return parts_of(a) == parts_of(b);
}

// Adds what only the daemon knows: the floor revision, the causes, and the moves since the last
// plan.
void AddCausesAndMoves(const Job& job, const JobOrder& order, const schedule::Timetable& timetable,
                       v1::Plan& plan) {
  plan.set_floor_revision(job.floor_revision);
  plan.mutable_causes()->Add(order.causes.begin(), order.causes.end());
  for (const v1::Cause& cause : job.shared_causes) {
    // In a large group, the order's own causes may have waited for a catch-up, and a newer shared
    // cause may be what moved its plan.
    if (order.causes.empty() ||
        (job.large && cause.floor_revision() > order.causes.back().floor_revision()))
      *plan.add_causes() = cause;
  }
  if (!order.baseline) return;
  plan.set_previous_revision(order.baseline->revision);
  if (!HaveSameSequence(*order.baseline->timetable, timetable)) {
    ListMoves(*order.state->problem, order.baseline->Read(), plan);
  }
}

void KeepFirstForecast(const JobOrder& order, v1::Plan& plan) {
  if (order.shown && order.shown->first_forecast) {
    *plan.mutable_first_forecast() = *order.shown->first_forecast;
  } else if (plan.settled() && plan.has_forecast()) {
    *plan.mutable_first_forecast() = plan.forecast();
  }
}

// What is known of an order's new plan before it is written.
struct Prospect {
  Difference difference = Difference::kNone;
  std::optional<v1::Forecast> forecast;
  // People would want to see it.
  bool wanted = false;
};

Prospect ProspectOf(const Job& job, const FloorPlan& floor, int index, bool settled) {
  const JobOrder& order = job.orders[index];
  Prospect prospect{DifferenceFor(order, *floor.units[index].timetable)};
  if (job.large && job.kind != Job::Kind::kCatchUp) {
    prospect.wanted = prospect.difference == Difference::kPressing ||
                      (order.owed && std::ranges::any_of(order.causes, IsAboutTheOrderItself));
    if (prospect.wanted) prospect.forecast = ForecastFor(job, floor, index);
  } else {
    prospect.forecast = ForecastFor(job, floor, index);
    prospect.wanted =
        order.owed || prospect.difference >= Difference::kNoticeable ||
        (settled && !order.shown->settled) ||
        (!floor.finishes.empty() && IsWorthShowing(prospect.forecast, *order.shown, job.now));
  }
  return prospect;
}

}  // namespace

absl::StatusOr<std::vector<std::shared_ptr<PublishedPlan>>> PlansToPublish(const Job& job,
                                                                           const FloorPlan& floor,
                                                                           bool settled,
                                                                           absl::Duration took) {
  std::vector<Prospect> prospects;
  std::vector<int> written;
  for (int i = 0; i < std::ssize(job.orders); ++i) {
    if (prospects.emplace_back(ProspectOf(job, floor, i, settled)).wanted || !job.large)
      written.push_back(i);
  }
  std::vector<std::shared_ptr<PublishedPlan>> published(prospects.size());
  if (std::ranges::none_of(prospects, &Prospect::wanted)) return published;

  // Plans that stay in force may leave no room for the new ones, and must then be renewed too. This
  // check is skipped after taps on tablets, which shift times by seconds all day.
  std::optional<schedule::SharingChecker> old_with_new;
  if (!job.large && !job.routine && !std::ranges::all_of(prospects, &Prospect::wanted))
    old_with_new.emplace(floor.shop->state());
  REJIG_RETURN_IF_ERROR(WriteCheckedPlans(floor, written, [&](int i, v1::Plan& plan) {
    const JobOrder& order = job.orders[i];
    const Prospect& prospect = prospects[i];
    if (old_with_new && prospect.wanted) old_with_new->Add(i, plan);
    if (old_with_new && !prospect.wanted) old_with_new->Add(i, order.shown->Read());
    if (!prospect.wanted && !(old_with_new && prospect.difference != Difference::kNone)) return;
    AddCausesAndMoves(job, order, *floor.units[i].timetable, plan);
    if (prospect.forecast) *plan.mutable_forecast() = *prospect.forecast;
    plan.set_settled(settled);
    KeepFirstForecast(order, plan);
    plan.set_solve_seconds(absl::ToDoubleSeconds(took));
    published[i] = std::make_shared<PublishedPlan>(plan, floor.units[i].timetable);
  }));
  if (old_with_new && std::move(*old_with_new).Check().ok()) {
    for (size_t i = 0; i < prospects.size(); ++i) {
      if (!prospects[i].wanted) published[i] = nullptr;
    }
  }
  return published;
}

}  // namespace rejig
