#include "engine/instance/plan_writer.h"

#include <string>
#include <utility>

#include "engine/base/times.h"
#include "engine/instance/plan_draft.h"

namespace rejig {
namespace {

class PlanWriter {
 public:
  explicit PlanWriter(const Instance& instance)
      : instance_(instance),
        situation_(instance.situation()),
        draft_(instance.problem(), situation_.start, plan_) {}

  v1::Plan Write(const Sequence& sequence) && {
    for (size_t count = 0; const Step step : instance_.BestStartingPoint(sequence).fixed) {
      const bool done = count++ < situation_.done.size();
      Append(step, /*waits=*/false).set_state(done ? v1::STEP_STATE_DONE : v1::STEP_STATE_RUNNING);
    }
    workable_ = static_cast<int>(situation_.running.size());
    for (const Step step : sequence) AppendPlanned(step, step == sequence.front());
    std::move(draft_).Finish(workable_, waited_);
    if (!stalled_) *plan_.mutable_planned_finish_time() = At(clock_);
    return std::move(plan_);
  }

 private:
  google::protobuf::Timestamp At(Millis moment) const {
    return StampOf(situation_.start + absl::Milliseconds(moment));
  }

  v1::Step& Append(Step step, bool waits) {
    return draft_.Append(step, waits, instance_.OldPredecessor(step.part));
  }

  void AppendPlanned(Step step, bool first) {
    const Availability& availability = instance_.availability();
    const bool down = availability.IsDown(step);
    const Millis could_start = stalled_ ? kEventually : clock_;
    stalled_ = stalled_ || down;
    const Millis start = stalled_ ? kEventually : availability.EarliestStart(step, clock_);
    const bool waits = down || start > could_start;

    v1::Step& out = Append(step, waits);
    const v1::StepState ready = first ? v1::STEP_STATE_NEXT : v1::STEP_STATE_QUEUED;
    out.set_state(waits ? v1::STEP_STATE_WAITING : ready);
    out.set_held(situation_.held.contains(out.part_id()));
    if (waits) {
      for (std::string& id : availability.StaffAt(step, could_start).lacking) {
        out.add_waiting_for(std::move(id));
      }
    }
    for (auto& [need, holder] : availability.StaffAt(step, start).holders) {
      v1::Assignment& assignment = *out.add_assignments();
      assignment.set_need(std::move(need));
      assignment.set_resource_id(std::move(holder));
    }
    if (stalled_) return;
    ++workable_;
    waited_ += start - clock_;
    out.set_waiting_seconds(static_cast<double>(start - clock_) / 1000);
    clock_ = start + availability.duration(step.part);
    *out.mutable_planned_start_time() = At(start);
    *out.mutable_planned_finish_time() = At(clock_);
  }

  const Instance& instance_;
  const Situation& situation_;
  v1::Plan plan_;
  PlanDraft draft_;
  Millis clock_ = 0;
  bool stalled_ = false;
  int workable_ = 0;
  Millis waited_ = 0;
};

}  // namespace

v1::Plan WritePlan(const Instance& instance, const Sequence& sequence) {
  return PlanWriter(instance).Write(sequence);
}

}  // namespace rejig
