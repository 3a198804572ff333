#include "server/floor/facts.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "engine/base/times.h"
#include "engine/instance/instance.h"
#include "engine/schedule/routing.h"

namespace rejig {
namespace {

using schedule::kNever;
using schedule::RoundedDown;
using schedule::RoundedUp;

Step StepOf(const Problem& problem, const StepRecord& record) {
  Step step = ReadFitting(problem, FittingOf(record.step())).value();
  step.station = std::max<int16_t>(step.station, 0);
  return step;
}

Millis WorkLeft(const Problem& problem, const absl::btree_map<int, Millis>& lengths,
                const StepRecord& record) {
  const int part = problem.FindPart(record.step().part_id());
  const Millis whole = lengths.contains(part)
                           ? lengths.at(part)
                           : schedule::MillisOf(problem.product().parts(part).duration_seconds());
  return std::max<Millis>(0, whole - schedule::MillisOf(record.worked_seconds()));
}

}  // namespace

bool IsReportedAway(const ResourceRecord* record) {
  return record != nullptr && record->has_status() &&
         record->status().availability() != v1::AVAILABILITY_UP;
}

bool StopsRunningSteps(const ResourceRecord& record) {
  return IsReportedAway(&record) && !record.status().spares_running_steps();
}

schedule::ResourceFacts FactsOf(const ResourceRecord& record, absl::Time now) {
  schedule::ResourceFacts facts{.declared = record.resource(),
                                .down = record.lost_skill(),
                                .lost_skill = record.lost_skill()};
  for (const v1::TimeSpan& failure : record.failures()) {
    facts.failures.push_back({RoundedDown(failure.start_time()), RoundedDown(failure.end_time())});
  }
  for (const v1::Delivery& delivery : record.deliveries()) {
    if (TimeOf(delivery.time()) <= now) continue;
    facts.deliveries.push_back({RoundedUp(delivery.time()), delivery.quantity()});
  }
  if (!IsReportedAway(&record)) return facts;
  const v1::ResourceStatus& status = record.status();
  const bool has_end = status.has_expected_back_time() && TimeOf(status.expected_back_time()) > now;
  const schedule::Span outage{RoundedDown(std::min(now, TimeOf(status.observe_time()))),
                              has_end ? RoundedUp(status.expected_back_time()) : kNever};
  facts.down = facts.down || !has_end;
  facts.down_since = outage.from;
  if (has_end) facts.outages.push_back(outage);
  if (StopsRunningSteps(record)) facts.failures.push_back(outage);
  return facts;
}

Step LatestStep(const Problem& problem, const OrderRecord& order) {
  std::vector<const StepRecord*> started;
  for (const StepRecord& step : order.done()) started.push_back(&step);
  for (const StepRecord& step : order.running()) started.push_back(&step);
  if (problem.product().max_parallel_steps() > 1) {
    std::ranges::stable_sort(started, {}, &StepRecord::start_revision);
  }
  Step latest;
  for (auto step = started.rbegin(); step != started.rend() && latest.tool == kNone; ++step) {
    const Step earlier = StepOf(problem, **step);
    latest = latest.part == kNone ? earlier : schedule::WithToolInHand(earlier, latest);
  }
  return latest;
}

std::shared_ptr<const schedule::UnitState> UnitStateOf(
    std::shared_ptr<const Problem> problem, const OrderRecord& order,
    const absl::btree_map<int, Millis>& lengths) {
  auto unit = std::make_shared<schedule::UnitState>();
  unit->order = order.order();
  unit->lengths = lengths;
  unit->done.reserve(order.done_size());
  for (const StepRecord& step : order.done()) {
    unit->done.push_back({StepOf(*problem, step), step.step()});
  }
  for (const StepRecord& step : order.running()) {
    unit->running.push_back(
        {{StepOf(*problem, step), step.step()},
         RoundedDown(step.resume_time()),
         WorkLeft(*problem, lengths, step) + schedule::MillisOf(step.step().change_seconds()),
         {step.claims().begin(), step.claims().end()}});
  }
  for (const StepRecord& step : order.paused()) {
    unit->paused[problem->FindPart(step.step().part_id())] = WorkLeft(*problem, lengths, step);
  }
  for (const std::string& id : order.held_part_ids()) unit->held.insert(problem->FindPart(id));
  if (!order.pinned_part_id().empty()) unit->pinned = problem->FindPart(order.pinned_part_id());
  for (const auto& [id, time] : order.finished_sub_assemblies()) {
    unit->finished_sub_assemblies[id] = RoundedDown(time);
  }
  unit->station_rooms.insert(order.station_rooms().begin(), order.station_rooms().end());
  unit->latest = LatestStep(*problem, order);
  unit->problem = std::move(problem);
  return unit;
}

}  // namespace rejig
