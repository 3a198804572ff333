#include "server/replan/published_plan.h"

#include <algorithm>
#include <utility>

#include "engine/base/times.h"

namespace rejig {
namespace {

absl::btree_map<std::string, StationWork> WorkByStation(const v1::Plan& plan) {
  using Kind = StationWork::Kind;
  absl::btree_map<std::string, StationWork> work;
  const auto offer = [&](const std::string& station, StationWork more) {
    StationWork& most = work.try_emplace(station).first->second;
    most = std::min(most, more);
  };
  for (const v1::Step& step : plan.steps()) {
    if (step.state() == v1::STEP_STATE_DONE) continue;
    const bool is_first = work.empty();
    const absl::Time start = TimeOf(step.planned_start_time());
    const std::string& station = StationOf(plan, step);
    if (is_first) offer(plan.station_id(), {});
    if (step.state() == v1::STEP_STATE_RUNNING) {
      offer(station, {Kind::kRunning});
    } else if (step.state() == v1::STEP_STATE_NEXT && start <= TimeOf(plan.plan_time())) {
      offer(station, {Kind::kNext});
    } else if (is_first && step.has_planned_start_time()) {
      offer(station, {Kind::kLater, schedule::RoundedDown(start)});
    } else if (is_first) {
      offer(station, {});
    }
  }
  return work;
}

}  // namespace

PublishedPlan::PublishedPlan(const v1::Plan& plan,
                             std::shared_ptr<const schedule::Timetable> timetable)
    : order_id(plan.order_id()),
      revision(plan.revision()),
      floor_revision(plan.floor_revision()),
      product_revision(plan.product_revision()),
      settled(plan.settled()),
      rough(!plan.settled() && plan.previous_revision() == 0),
      finish(plan.has_planned_finish_time() ? schedule::RoundedDown(plan.planned_finish_time())
                                            : schedule::kNever),
      forecast(plan.has_forecast() ? std::optional(plan.forecast()) : std::nullopt),
      first_forecast(plan.has_first_forecast() ? std::optional(plan.first_forecast())
                                               : std::nullopt),
      bytes(plan.SerializeAsString()),
      timetable(std::move(timetable)),
      work(WorkByStation(plan)) {
  for (const v1::Step& step : plan.steps()) {
    for (const std::string& id : step.waiting_for()) waiting[id].push_back(step.part_id());
    for (const std::string& id : step.failed_resource_ids()) waiting[id].push_back(step.part_id());
  }
}

v1::Plan PublishedPlan::Read() const {
  v1::Plan plan;
  plan.ParseFromString(bytes);
  return plan;
}

void PublishedPlan::SetRevision(int64_t number) {
  // Two serialized messages, one after the other, parse as one merged message.
  v1::Plan addition;
  addition.set_revision(revision = number);
  addition.AppendToString(&bytes);
  bytes.shrink_to_fit();
}

const v1::Step* FirstUnstarted(const v1::Plan& plan) {
  for (const v1::Step& step : plan.steps()) {
    if (step.state() != v1::STEP_STATE_DONE && step.state() != v1::STEP_STATE_RUNNING) return &step;
  }
  return nullptr;
}

}  // namespace rejig
