#include <algorithm>
#include <map>
#include <utility>

#include "engine/base/status_macros.h"
#include "engine/base/times.h"
#include "server/floor/load.h"
#include "server/simulation/policy.h"

namespace rejig::simulation {
namespace {

// Each order gets a product of its own, with the true lengths and with nothing to lower but its
// finish.
absl::StatusOr<schedule::FloorState> FutureOf(const Shift& shift) {
  schedule::FloorState state = WholeStateOf(shift.floor, shift.start);
  for (schedule::FloorState::Unit& unit : state.units) {
    auto known = std::make_shared<schedule::UnitState>(*unit.state);
    v1::Product product = known->problem->product();
    for (v1::Part& part : *product.mutable_parts()) {
      part.set_duration_seconds(shift.TrueSeconds(known->order.id(), part));
    }
    product.mutable_objective()->Clear();
    product.clear_method();
    REJIG_ASSIGN_OR_RETURN(known->problem, Problem::Compile(std::move(product)));
    unit.state = std::move(known);
  }
  std::map<std::string, Millis> down_since;
  for (const Incident& incident : shift.incidents) {
    const Millis time = schedule::RoundedDown(incident.time);
    if (incident.down) {
      down_since.try_emplace(incident.resource_id, time);
    } else if (shift.floor.HoldersOf(incident.resource_id).empty()) {
      state.resources[incident.resource_id].closures.push_back(
          {down_since.extract(incident.resource_id).mapped(), time});
    }
  }
  return state;
}

class Prophet : public Foreman {
 public:
  explicit Prophet(const v1::Schedule& schedule) {
    for (const v1::Plan& plan : schedule.plans()) {
      for (const v1::Step& step : plan.steps()) {
        if (!step.has_planned_start_time()) continue;
        Start& start =
            starts_.emplace_back(Start{TimeOf(step.planned_start_time()), StationOf(plan, step)});
        start.request.set_order_id(plan.order_id());
        start.request.set_part_id(step.part_id());
        start.request.set_direction(step.direction());
        start.request.set_tool(step.tool());
        start.request.set_station_id(step.station_id());
        for (const v1::Assignment& job : step.assignments())
          start.request.add_resource_ids(job.resource_id());
      }
    }
    std::ranges::stable_sort(starts_, {}, &Start::time);
  }

  std::vector<v1::StartStepRequest> Choose(const Plant::View& view) override {
    std::erase_if(starts_, [&](const Start& start) {
      if (start.time > view.now) return false;
      const OrderRecord& order = *view.floor.FindOrder(start.request.order_id())
                                      .value_or(&OrderRecord::default_instance());
      const std::string& part = start.request.part_id();
      return !IsLive(order.order()) || FindStep(order.running(), part) != nullptr ||
             FindStep(order.done(), part) != nullptr;
    });
    std::vector<v1::StartStepRequest> due;
    for (size_t i = 0; i < starts_.size() && starts_[i].time <= view.now; ++i) {
      due.push_back(starts_[i].request);
    }
    return due;
  }

  absl::Time NextChance(const Plant::View& view) override {
    const auto next = std::ranges::upper_bound(starts_, view.now, {}, &Start::time);
    return next == starts_.end() ? absl::InfiniteFuture() : next->time;
  }

  std::optional<StepId> Shown(const Plant::View& /*view*/, const std::string& station_id) override {
    const auto next = std::ranges::find(starts_, station_id, &Start::station_id);
    if (next == starts_.end()) return std::nullopt;
    return StepId(next->request.order_id(), next->request.part_id());
  }

 private:
  struct Start {
    absl::Time time;
    std::string station_id;
    v1::StartStepRequest request;
  };

  // Those still to come, by time.
  std::vector<Start> starts_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Foreman>> KnowTheFuture(const Shift& shift,
                                                       const FloorSearch& search) {
  REJIG_ASSIGN_OR_RETURN(schedule::FloorState future, FutureOf(shift));
  REJIG_ASSIGN_OR_RETURN(const v1::Schedule schedule, PlanFloor(std::move(future), search));
  return std::make_unique<Prophet>(schedule);
}

}  // namespace rejig::simulation
