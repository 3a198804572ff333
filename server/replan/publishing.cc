#include "server/replan/publishing.h"

#include <algorithm>
#include <deque>

#include "engine/model/status_macros.h"
#include "engine/schedule/check/check.h"
#include "google/protobuf/arena.h"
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

// Whether the plans that stay in force leave room for the new ones.
bool FitTogether(const Job& job, const FloorPlan& floor, const v1::Schedule& all,
                 const std::vector<char>& wanted) {
  std::deque<v1::Plan> staying;
  std::vector<const v1::Plan*> mixed;
  mixed.reserve(all.plans_size());
  for (int i = 0; i < all.plans_size(); ++i) {
    mixed.push_back(wanted[i] ? &all.plans(i) : &staying.emplace_back(job.orders[i].shown->Read()));
  }
  return staying.empty() || schedule::CheckFitTogether(floor.shop->state(), mixed).ok();
}

bool HaveSameOrder(const schedule::Timetable& a, const schedule::Timetable& b) {
  const auto parts_of = [](const schedule::Timetable& timetable) {
    std::vector<int16_t> parts;
    parts.reserve(timetable.started.size() + timetable.bookings.size());
    for (const Step step : timetable.started) parts.push_back(step.part);
    for (const schedule::Booking& booking : timetable.bookings) parts.push_back(booking.step.part);
    return parts;
  };
  return parts_of(a) == parts_of(b);
}

// Adds what the engine does not know of.
void MakeLive(const Job& job, const JobOrder& order, const schedule::Timetable& timetable,
              v1::Plan& plan) {
  plan.set_floor_revision(job.floor_revision);
  plan.mutable_causes()->Add(order.causes.begin(), order.causes.end());
  for (const v1::Cause& cause : job.shared_causes) {
    // In a large group its own may have waited for a catch-up, and not be what moved it now.
    if (order.causes.empty() ||
        (job.large && cause.floor_revision() > order.causes.back().floor_revision()))
      *plan.add_causes() = cause;
  }
  if (!order.baseline) return;
  plan.set_previous_revision(order.baseline->revision);
  if (!HaveSameOrder(*order.baseline->timetable, timetable)) {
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

}  // namespace

absl::StatusOr<std::vector<std::shared_ptr<PublishedPlan>>> PlansToPublish(const Job& job,
                                                                           const FloorPlan& floor,
                                                                           bool settled,
                                                                           absl::Duration took) {
  const int count = static_cast<int>(job.orders.size());
  const bool is_small = !job.large;
  std::vector<Difference> differences;
  std::vector<char> wanted(count);
  std::vector<int> written;
  for (int i = 0; i < count; ++i) {
    const JobOrder& order = job.orders[i];
    const Difference difference =
        differences.emplace_back(DifferenceFor(order, *floor.units[i].timetable));
    if (is_small || job.kind == Job::Kind::kCatchUp) {
      wanted[i] =
          static_cast<char>(order.owed || difference >= Difference::kNoticeable ||
                            (settled && !order.shown->settled) ||
                            (!floor.finishes.empty() &&
                             IsWorthShowing(ForecastFor(job, floor, i), *order.shown, job.now)));
    } else {
      wanted[i] = static_cast<char>(
          difference == Difference::kPressing ||
          (order.owed && std::ranges::any_of(order.causes, IsAboutTheOrderItself)));
    }
    if (wanted[i] || is_small) written.push_back(i);
  }
  std::vector<std::shared_ptr<PublishedPlan>> published(count);
  if (std::ranges::count(wanted, 1) == 0) return published;

  // A step is half a dozen small allocations, which otherwise take a quarter of the time.
  google::protobuf::ArenaOptions blocks;
  blocks.start_block_size = 64 << 10;
  blocks.max_block_size = 1 << 20;
  google::protobuf::Arena arena(blocks);
  auto& plans = *google::protobuf::Arena::CreateMessage<v1::Schedule>(&arena);
  REJIG_RETURN_IF_ERROR(WriteCheckedPlans(floor, written, plans));
  // Taps on tablets shift times by seconds all day, and must not set every screen going.
  const bool clash = is_small && !job.routine && !FitTogether(job, floor, plans, wanted);
  for (int k = 0; k < plans.plans_size(); ++k) {
    const int i = written[k];
    v1::Plan& plan = *plans.mutable_plans(k);
    if (!wanted[i] && !(clash && differences[i] != Difference::kNone)) continue;
    MakeLive(job, job.orders[i], *floor.units[i].timetable, plan);
    if (auto forecast = ForecastFor(job, floor, i)) *plan.mutable_forecast() = *std::move(forecast);
    plan.set_settled(settled);
    KeepFirstForecast(job.orders[i], plan);
    plan.set_solve_seconds(absl::ToDoubleSeconds(took));
    published[i] = std::make_shared<PublishedPlan>(plan, floor.units[i].timetable);
  }
  return published;
}

}  // namespace rejig
