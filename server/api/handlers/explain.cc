#include "server/api/handlers/explain.h"

#include <algorithm>
#include <string>

#include "absl/strings/str_cat.h"
#include "engine/model/faults.h"
#include "engine/model/status_macros.h"
#include "server/api/handlers/views.h"
#include "server/floor/presence.h"
#include "server/floor/steps.h"
#include "server/replan/queues.h"

namespace rejig::api {
namespace {

// Why a step will lack something when its turn comes.
std::string DescribeLack(const Plant::View& view, const std::string& id) {
  if (!view.floor.HoldersOf(id).empty())
    return absl::StrCat("at its turn, nobody will be free for ", Quoted(id));
  const ResourceRecord* record = view.floor.FindResource(id);
  if (!WhereaboutsOf(record, view.now).there())
    return "it waits because " + DescribeAbsence(*record, view.now);
  return absl::StrCat("at its turn, ", Quoted(id),
                      " will be off shift, in maintenance or taken by another order");
}

void ExplainPlace(const Plant::View& view, const v1::Plan& plan, int index,
                  v1::ExplainStepResponse& response) {
  const v1::Step& step = plan.steps(index);
  for (const std::string& id : step.waiting_for()) response.add_reasons(DescribeLack(view, id));
  const auto begin = plan.steps().begin();
  const auto stall = std::find_if(begin, begin + index, [](const v1::Step& earlier) {
    return earlier.state() == v1::STEP_STATE_WAITING && !earlier.has_planned_start_time();
  });
  const v1::Step* next = FirstUnstarted(plan);
  if (stall != begin + index) {
    response.add_reasons(absl::StrCat("it is planned after part ", Quoted(stall->part_id()),
                                      ", whose wait has no known end"));
  } else if (next != &step && response.can_start()) {
    response.add_reasons(
        absl::StrCat("nothing stops it, but part ", Quoted(next->part_id()),
                     next->pinned() ? " is pinned as next" : " first makes a better sequence"));
  }
  const OrderRecord* offered = OfferedAt(view.floor, view.replanner, plan.station_id());
  if (offered != nullptr && offered->order().id() != plan.order_id()) {
    response.add_reasons(
        absl::StrCat("its station is offered order ", Quoted(offered->order().id()), " first"));
  }
}

}  // namespace

absl::Status ExplainStep(const Plant::View& view, const v1::ExplainStepRequest& request,
                         v1::ExplainStepResponse& response) {
  REJIG_ASSIGN_OR_RETURN(const auto plan, PlanOf(view, request.order_id()));
  // Deciding has no effect, so the answer is just what a start would get.
  absl::Status start = StartStep(view.floor, {.order_id = request.order_id(),
                                              .wish = {.part_id = request.part_id()},
                                              .plan = plan.get(),
                                              .now = view.now})
                           .status();
  const auto step = std::ranges::find(plan->steps(), request.part_id(), &v1::Step::part_id);
  if (step == plan->steps().end()) return start;
  const int index = static_cast<int>(step - plan->steps().begin());
  *response.mutable_step() = *step;
  response.set_position(index + 1);
  response.set_can_start(start.ok());
  if (!start.ok()) response.add_reasons(std::string(start.message()));
  for (const std::string& id : step->failed_resource_ids()) {
    response.add_reasons(absl::StrCat(Quoted(id), " failed while it was running"));
  }
  if (step->state() != v1::STEP_STATE_DONE && step->state() != v1::STEP_STATE_RUNNING) {
    ExplainPlace(view, *plan, index, response);
  }
  return absl::OkStatus();
}

}  // namespace rejig::api
