#include <algorithm>

#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "rejig/v1/resource_calls.pb.h"
#include "rejig/v1/step_calls.pb.h"
#include "server/api/access/own_business.h"
#include "server/api/calls.h"

namespace rejig::api {
namespace {

// A unit that travels has steps that belong to other stations, and its home may have none at all.
bool IsOwnStep(const Floor& floor, const OrderRecord& order, const std::string& station_id,
               const google::protobuf::Message& request) {
  const google::protobuf::Descriptor& fields = *request.GetDescriptor();
  const bool is_question = fields.FindFieldByName("request_id") == nullptr;
  if (is_question) return true;
  const std::string part_id = TextField(request, "part_id");
  const StepRecord* done = FindStep(order.done(), part_id);
  if (done != nullptr && done->forced()) return false;
  if (floor.ProductOf(order).problem->vocabulary().stations.size() == 0) return true;
  for (const auto* steps : {&order.running(), &order.done()}) {
    if (const StepRecord* step = FindStep(*steps, part_id))
      return step->step().station_id() == station_id;
  }
  const StepRecord* paused = FindStep(order.paused(), part_id);
  if (paused != nullptr && paused->step().station_id() != station_id) return false;
  // Unless it is named, the station is chosen anew, and could be any. A call that cannot name one
  // has nothing to pause or undo here, but may be the retry of one that had.
  return fields.FindFieldByName("station_id") == nullptr ||
         TextField(request, "station_id") == station_id;
}

bool MayReportOn(const Floor& floor, const std::string& station_id,
                 const std::string& resource_id) {
  const auto names_it_as_station = [&](const std::string& order_id) {
    return floor.Visits(floor.orders().at(order_id), resource_id);
  };
  return resource_id == station_id ||
         (floor.StationCouldUse(station_id, resource_id) &&
          std::ranges::none_of(floor.live_orders(), names_it_as_station));
}

bool IsOwnBusiness(const Floor& floor, const std::string& station_id,
                   const google::protobuf::Message& request) {
  if (const auto* report = dynamic_cast<const v1::ReportResourcesRequest*>(&request)) {
    return std::ranges::all_of(report->statuses(), [&](const v1::ResourceStatus& status) {
      return MayReportOn(floor, station_id, status.resource_id());
    });
  }
  if (const auto* step = dynamic_cast<const v1::CompleteStepRequest*>(&request);
      step != nullptr && step->force())
    return false;
  const std::string named = TextField(request, "station_id");
  if (!named.empty() && named != station_id) return false;
  if (const std::string order_id = TextField(request, "order_id"); !order_id.empty()) {
    const auto order = floor.FindOrder(order_id);
    return order.ok() && floor.Visits(**order, station_id) &&
           IsOwnStep(floor, **order, station_id, request);
  }
  if (const std::string product_id = TextField(request, "product_id"); !product_id.empty()) {
    return std::ranges::any_of(floor.orders(), [&](const auto& entry) {
      return entry.second.order().product_id() == product_id &&
             floor.Visits(entry.second, station_id);
    });
  }
  // Naming nothing would ask about the whole floor.
  return !named.empty() || request.GetDescriptor()->field_count() == 0;
}

}  // namespace

absl::Status CheckOwnStation(const Floor& floor, const std::string& station_id,
                             const google::protobuf::Message& request) {
  if (IsOwnBusiness(floor, station_id, request)) return absl::OkStatus();
  return absl::PermissionDeniedError(
      absl::StrCat("this token is only for the ordinary work of station ", Quoted(station_id)));
}

}  // namespace rejig::api
