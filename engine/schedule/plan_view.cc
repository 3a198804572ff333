#include "engine/schedule/plan_view.h"

#include <algorithm>
#include <utility>

#include "engine/instance/plan_draft.h"

namespace rejig::schedule {
namespace {

void SetTime(Millis time, google::protobuf::Timestamp& stamp) {
  const Millis millis = (time % 1000 + 1000) % 1000;
  stamp.set_seconds((time - millis) / 1000);
  stamp.set_nanos(static_cast<int>(millis) * 1'000'000);
}

void SetStops(const std::vector<Span>& stops, v1::Step& step) {
  for (const Span span : stops) {
    v1::TimeSpan& stop = *step.add_stops();
    SetTime(span.from, *stop.mutable_start_time());
    if (span.until < kNever) SetTime(span.until, *stop.mutable_end_time());
  }
}

void SetCuredTime(const Operation& operation, Millis end, v1::Step& step) {
  if (operation.cure > 0 && end < kNever) SetTime(end + operation.cure, *step.mutable_cured_time());
}

void CopyFacts(const v1::Step& facts, v1::StepState state, v1::Step& step) {
  step.set_state(state);
  *step.mutable_assignments() = facts.assignments();
  step.set_change_seconds(facts.change_seconds());
  if (facts.has_start_time()) *step.mutable_start_time() = facts.start_time();
  if (facts.has_finish_time()) *step.mutable_finish_time() = facts.finish_time();
}

// Settles the reason of a step with no time. Only steps at the root of a wait are shown as waiting.
void ExplainStall(const Shop& shop, const Unit& unit, bool is_first, Booking& booking) {
  const bool is_gate =
      booking.reason == v1::WAIT_REASON_HELD || booking.reason == v1::WAIT_REASON_SUB_ASSEMBLY;
  if (booking.impacted) {
    const bool held = shop.tasks()[unit.first_task + booking.step.part].held;
    booking.reason = held ? v1::WAIT_REASON_HELD : v1::WAIT_REASON_AWAY;
  } else if (is_first && booking.reason == v1::WAIT_REASON_UNSPECIFIED) {
    booking.reason = v1::WAIT_REASON_STOPPED_STEP;
  } else if (!is_first && is_gate) {
    booking.reason = v1::WAIT_REASON_UNSPECIFIED;
  }
  if (booking.reason != v1::WAIT_REASON_UNSPECIFIED) booking.state = v1::STEP_STATE_WAITING;
}

Timetable TimetableOfUnit(const Builder& builder, int index) {
  const Shop& shop = builder.shop();
  const Unit& unit = shop.units()[index];
  Timetable timetable{.resources = shop.resources(), .finish = builder.FinishOf(index)};
  for (const StartedStep& done : unit.state->done) timetable.started.push_back(done.step);
  for (const RunningStep& running : unit.state->running) {
    timetable.started.push_back(running.step);
    timetable.running_ends.push_back(shop.tasks()[unit.first_task + running.step.part].end);
  }
  timetable.bookings.reserve(unit.left.size());
  Millis busy_until = unit.busy_until;
  bool stalled = false;
  for (const int part : builder.PartsOf(index)) {
    Booking& booking = timetable.bookings.emplace_back(builder.BookingOf(unit, part));
    if (!booking.timed()) {
      ExplainStall(shop, unit, !std::exchange(stalled, true), booking);
      continue;
    }
    const auto holders = builder.holders().begin() + booking.first_holder;
    booking.first_holder = static_cast<int>(timetable.holders.size());
    timetable.holders.insert(timetable.holders.end(), holders, holders + booking.holder_count);
    booking.idle = std::max<Millis>(0, booking.start - busy_until);
    if (booking.impacted || booking.idle > 0) {
      booking.state = v1::STEP_STATE_WAITING;
    } else {
      booking.state = builder.IsNext(index, part) ? v1::STEP_STATE_NEXT : v1::STEP_STATE_QUEUED;
      booking.reason = v1::WAIT_REASON_UNSPECIFIED;
    }
    busy_until = std::max(busy_until, booking.end);
  }
  return timetable;
}

void AddOnce(const std::string& id, google::protobuf::RepeatedPtrField<std::string>& ids) {
  if (!id.empty() && std::ranges::count(ids, id) == 0) *ids.Add() = id;
}

}  // namespace

Timetables TimetablesOf(const Builder& builder) {
  Timetables timetables;
  for (int unit = 0; unit < std::ssize(builder.shop().units()); ++unit) {
    timetables.push_back(std::make_shared<const Timetable>(TimetableOfUnit(builder, unit)));
  }
  return timetables;
}

void PlanView::DescribeRunning(const Unit& unit, const RunningStep& running, v1::Step& step) {
  CopyFacts(running.facts, v1::STEP_STATE_RUNNING, step);
  std::vector<Span> stops;
  const Millis end = shop_.ExpectedEnd(running, diary_.attendance(), &stops);
  SetTime(running.since, *step.mutable_planned_start_time());
  if (end < kNever) SetTime(end, *step.mutable_planned_finish_time());
  SetStops(stops, step);
  SetCuredTime(unit.routing->operations[running.step.part], end, step);
  for (const std::string& id : running.claims) {
    const ResourceFacts* facts = shop_.FactsOf(shop_.resources()->Find(id));
    if (facts != nullptr && !facts->failures.empty() &&
        facts->failures.back().until > shop_.now()) {
      step.add_failed_resource_ids(id);
    }
  }
}

void PlanView::DescribeTimes(const Unit& unit, const Timetable& timetable, const Booking& booking,
                             Millis work, v1::Step& step) {
  const Operation& operation = unit.routing->operations[booking.step.part];
  SetTime(booking.start, *step.mutable_planned_start_time());
  SetTime(booking.end, *step.mutable_planned_finish_time());
  SetCuredTime(operation, booking.end, step);
  const absl::Span<const int> holders = timetable.HoldersOf(booking);
  for (size_t place = 0; place < holders.size(); ++place) {
    v1::Assignment& job = *step.add_assignments();
    job.set_need(shop_.NameOfSkill(shop_.crews()[operation.crew].skills[place]));
    job.set_resource_id(shop_.NameOfPool(holders[place]));
  }
  if (booking.end == booking.start + work) return;
  Indexes resources = DemandOf(shop_, unit, booking.step, work).resources;
  resources.insert(resources.end(), holders.begin(), holders.end());
  std::vector<Span> stops;
  diary_.attendance().Finish(resources, booking.start, work, /*running=*/false, &stops);
  SetStops(stops, step);
}

void PlanView::DescribeWait(const Unit& unit, const Booking& booking, Millis work, v1::Step& step) {
  const Demand demand = DemandOf(shop_, unit, booking.step, work);
  auto& waiting_for = *step.mutable_waiting_for();
  const auto add_skills = [&] {
    if (demand.crew == nullptr) return;
    for (const int skill : demand.crew->skills) AddOnce(shop_.NameOfSkill(skill), waiting_for);
  };
  std::vector<std::string> lacking;
  switch (booking.reason) {
    case v1::WAIT_REASON_AWAY:
    case v1::WAIT_REASON_HELD:
      if (!booking.impacted) break;
      if (!diary_.IsAway(demand, booking.ready, &lacking) && booking.timed()) {
        diary_.IsAway(demand, booking.start - 1, &lacking);
      }
      waiting_for.Add(lacking.begin(), lacking.end());
      break;
    case v1::WAIT_REASON_BUSY:
    case v1::WAIT_REASON_STOCK:
      if (booking.blocker == kNone) return add_skills();
      AddOnce(shop_.NameOfPool(booking.blocker), waiting_for);
      break;
    case v1::WAIT_REASON_NEVER_STAFFED:
      for (const int resource : demand.resources) {
        if (diary_.attendance().HoursOf(resource) == kNone) continue;
        AddOnce(shop_.NameOfPool(resource), waiting_for);
      }
      return add_skills();
    case v1::WAIT_REASON_SUB_ASSEMBLY:
      for (const std::string& id : unit.state->order.after_order_ids()) {
        const auto finished = unit.state->finished_sub_assemblies.find(id);
        if (finished == unit.state->finished_sub_assemblies.end() ||
            finished->second > shop_.now()) {
          step.add_waiting_for_order_ids(id);
        }
      }
      break;
    default:
      break;
  }
}

void PlanView::Write(int index, const Timetable& timetable, v1::Plan& plan) {
  const Unit& unit = shop_.units()[index];
  const UnitState& state = *unit.state;
  const Task* tasks = &shop_.tasks()[unit.first_task];
  PlanDraft draft(unit.problem(), absl::FromUnixMillis(shop_.now()), plan);
  for (const StartedStep& done : state.done) {
    v1::Step& step = draft.Append(done.step, /*waits=*/false, kNotPlanned);
    CopyFacts(done.facts, v1::STEP_STATE_DONE, step);
    if (!done.facts.has_finish_time()) continue;
    SetCuredTime(unit.routing->operations[done.step.part], tasks[done.step.part].end, step);
  }
  std::vector<const v1::Step*> running_steps;
  for (const RunningStep& running : state.running) {
    v1::Step& step = draft.Append(running.step, false, tasks[running.step.part].old_predecessor);
    DescribeRunning(unit, running, step);
    running_steps.push_back(&step);
  }
  int workable = static_cast<int>(state.running.size());
  Millis waited = 0;
  Step latest = state.latest;
  for (const Booking& booking : timetable.bookings) {
    const Task& task = tasks[booking.step.part];
    v1::Step& step = draft.Append(booking.step, booking.impacted, task.old_predecessor);
    step.set_state(booking.state);
    step.set_wait_reason(booking.reason);
    step.set_held(task.held);
    step.set_paused(task.paused);
    step.set_pinned(booking.step.part == state.pinned);
    const Millis change = ChangeTime(unit.problem().product(), latest, booking.step);
    latest = WithToolInHand(latest, booking.step);
    if (booking.state == v1::STEP_STATE_WAITING)
      DescribeWait(unit, booking, task.work + change, step);
    for (const v1::Step* running : running_steps) {
      if (booking.reason != v1::WAIT_REASON_STOPPED_STEP) break;
      for (const auto& id : running->failed_resource_ids())
        AddOnce(id, *step.mutable_waiting_for());
    }
    if (!booking.timed()) continue;
    ++workable;
    DescribeTimes(unit, timetable, booking, task.work + change, step);
    step.set_change_seconds(static_cast<double>(change) / 1000);
    step.set_waiting_seconds(static_cast<double>(booking.idle) / 1000);
    waited += booking.idle;
  }
  std::move(draft).Finish(workable, waited);
  if (timetable.finish < kNever) SetTime(timetable.finish, *plan.mutable_planned_finish_time());
  plan.set_order_id(state.order.id());
  plan.set_station_id(state.order.station_id());
  plan.set_product_revision(state.order.product_revision());
}

}  // namespace rejig::schedule
