#include <algorithm>

#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "rejig/v1/resource_calls.pb.h"
#include "rejig/v1/step_calls.pb.h"
#include "server/api/access/own_business.h"
#include "server/api/calls.h"

namespace rejig::api {
namespace {

class Person {
 public:
  Person(const Floor& floor, const std::string& id) : floor_(floor), id_(id) {}

  bool May(const google::protobuf::Message& request) const {
    if (const auto* report = dynamic_cast<const v1::ReportResourcesRequest*>(&request)) {
      return std::ranges::all_of(report->statuses(), [&](const v1::ResourceStatus& status) {
        return WorksWith(status.resource_id());
      });
    }
    if (const std::string order_id = TextField(request, "order_id"); !order_id.empty()) {
      const auto order = floor_.FindOrder(order_id);
      const bool is_question = request.GetDescriptor()->FindFieldByName("request_id") == nullptr;
      return order.ok() && floor_.CouldUse(**order, id_) &&
             (is_question || MayChangeStep(**order, request));
    }
    if (const std::string product_id = TextField(request, "product_id"); !product_id.empty()) {
      return std::ranges::any_of(floor_.orders(), [&](const auto& entry) {
        return entry.second.order().product_id() == product_id &&
               floor_.CouldUse(entry.second, id_);
      });
    }
    // Their page needs the names of the people and stations that they work with.
    return TextField(request, "resource_id") == id_ ||
           request.GetDescriptor() == v1::ListResourcesRequest::descriptor() ||
           request.GetDescriptor()->field_count() == 0;
  }

 private:
  bool WorksWith(const std::string& resource_id) const {
    const auto brings_them_together = [&](const std::string& order_id) {
      const OrderRecord& order = floor_.orders().at(order_id);
      return floor_.CouldUse(order, id_) &&
             (floor_.CouldUse(order, resource_id) || floor_.Visits(order, resource_id));
    };
    return resource_id == id_ || std::ranges::any_of(floor_.live_orders(), brings_them_together);
  }

  bool MayChangeStep(const OrderRecord& order, const google::protobuf::Message& request) const {
    const Problem& problem = *floor_.ProductOf(order).problem;
    const std::string part_id = TextField(request, "part_id");
    const StepRecord* begun = FindStep(order.running(), part_id);
    if (begun == nullptr) begun = FindStep(order.done(), part_id);
    const auto* completion = dynamic_cast<const v1::CompleteStepRequest*>(&request);
    if (problem.FindPart(part_id) == kNone || (begun != nullptr && begun->forced()) ||
        (completion != nullptr && completion->force())) {
      return false;
    }
    const auto& needs = problem.product().parts(problem.FindPart(part_id)).needs();
    if (std::ranges::count(needs, id_) > 0) return true;
    const auto is_their_skill = [&](const std::string& need) {
      return floor_.HoldersOf(need).contains(id_);
    };
    if (std::ranges::none_of(needs, is_their_skill)) return false;
    // Unless they name themselves, it could be started in the name of others.
    if (const auto* start = dynamic_cast<const v1::StartStepRequest*>(&request))
      return std::ranges::count(start->resource_ids(), id_) > 0;
    // One that was completed with no start has no people on record.
    return begun == nullptr || begun->step().assignments().empty() ||
           std::ranges::count(begun->step().assignments(), id_, &v1::Assignment::resource_id) > 0;
  }

  const Floor& floor_;
  const std::string& id_;
};

}  // namespace

absl::Status CheckOwnWork(const Floor& floor, const std::string& person_id,
                          const google::protobuf::Message& request) {
  if (Person(floor, person_id).May(request)) return absl::OkStatus();
  return absl::PermissionDeniedError(
      absl::StrCat("this token is only for the ordinary work of ", Quoted(person_id)));
}

}  // namespace rejig::api
