#include "server/replan/queues.h"

#include <algorithm>

#include "server/floor/times.h"

namespace rejig {
namespace {

// Null unless the order is open and has a plan.
const v1::Plan* OpenPlanOf(const Replanner& replanner, const OrderRecord& order) {
  const Replanner::Track* track = replanner.Find(order.order().id());
  return order.order().state() == v1::ORDER_STATE_OPEN && track != nullptr ? track->plan.get()
                                                                           : nullptr;
}

const v1::Step* CurrentStep(const v1::Plan& plan) {
  const auto step = std::ranges::find_if(
      plan.steps(), [](const v1::Step& s) { return s.state() != v1::STEP_STATE_DONE; });
  return step == plan.steps().end() ? nullptr : &*step;
}

}  // namespace

std::vector<const OrderRecord*> QueueOf(const Floor& floor, const std::string& station_id) {
  std::vector<const OrderRecord*> queue;
  for (const std::string& id : floor.live_orders()) {
    const OrderRecord& order = floor.orders().at(id);
    if (order.order().station_id() == station_id) queue.push_back(&order);
  }
  std::ranges::sort(queue, [](const auto* a, const auto* b) { return RanksBefore(*a, *b); });
  return queue;
}

const OrderRecord* OfferedAt(const Floor& floor, const Replanner& replanner,
                             const std::string& station_id) {
  const OrderRecord* best = nullptr;
  int best_claim = 0;
  for (const std::string& id : floor.live_orders()) {
    const OrderRecord& order = floor.orders().at(id);
    const bool is_home = order.order().station_id() == station_id;
    if (!floor.Visits(order, station_id)) continue;
    const v1::Plan* plan = OpenPlanOf(replanner, order);
    const v1::Step* step = plan != nullptr ? CurrentStep(*plan) : nullptr;
    if (step == nullptr) continue;
    const bool is_here = step->station_id().empty() || step->station_id() == station_id;
    if (!is_here && !is_home) continue;
    int claim = 1;
    if (is_here && step->state() == v1::STEP_STATE_NEXT) claim = 2;
    if (is_here && step->state() == v1::STEP_STATE_RUNNING) claim = 3;
    if (claim > best_claim || (claim == best_claim && RanksBefore(order, *best))) {
      best = &order;
      best_claim = claim;
    }
  }
  return best;
}

std::optional<absl::Time> ExpectedFinish(const Floor& floor, const Replanner& replanner,
                                         const OrderRecord& order) {
  const v1::Plan* own = OpenPlanOf(replanner, order);
  if (own == nullptr || !own->has_planned_finish_time()) return std::nullopt;
  // Every plan is timed as if its order had the station to itself.
  absl::Duration ahead;
  for (const OrderRecord* other : QueueOf(floor, order.order().station_id())) {
    if (other->order().id() == order.order().id()) break;
    const v1::Plan* plan = OpenPlanOf(replanner, *other);
    if (plan == nullptr) continue;
    for (const v1::Step& step : plan->steps()) {
      if (!step.has_planned_start_time()) continue;
      const absl::Time start =
          std::max(TimeOf(step.planned_start_time()), TimeOf(own->plan_time()));
      ahead += std::max(absl::ZeroDuration(), TimeOf(step.planned_finish_time()) - start);
    }
  }
  return TimeOf(own->planned_finish_time()) + ahead;
}

}  // namespace rejig
