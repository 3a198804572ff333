#include "server/api/access/remit.h"

#include <algorithm>

#include "rejig/v1/resource_calls.pb.h"
#include "rejig/v1/step_calls.pb.h"
#include "server/api/calls.h"

namespace rejig::api {

bool Remit::Covers(const Message& request) const {
  if (const auto* report = dynamic_cast<const v1::ReportResourcesRequest*>(&request)) {
    return std::ranges::all_of(report->statuses(), [&](const v1::ResourceStatus& status) {
      return MayReportOn(status.resource_id());
    });
  }
  const auto* completion = dynamic_cast<const v1::CompleteStepRequest*>(&request);
  if (completion != nullptr && completion->force()) return false;
  if (const std::string order_id = TextField(request, "order_id"); !order_id.empty()) {
    const auto order = floor_.FindOrder(order_id);
    if (!order.ok() || !WorksOn(**order)) return false;
    if (!IsChange(request)) return true;
    // Only a supervisor may undo what a supervisor has forced.
    const StepRecord* done = FindStep((*order)->done(), TextField(request, "part_id"));
    return (done == nullptr || !done->forced()) && MayChangeStep(**order, request);
  }
  if (const std::string product_id = TextField(request, "product_id"); !product_id.empty()) {
    return std::ranges::any_of(floor_.orders(), [&](const auto& entry) {
      return entry.second.order().product_id() == product_id && WorksOn(entry.second);
    });
  }
  return request.GetDescriptor()->field_count() == 0 || MayAsk(request);
}

}  // namespace rejig::api
