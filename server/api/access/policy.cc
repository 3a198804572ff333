#include "server/api/access/policy.h"

#include <algorithm>
#include <map>
#include <string>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "engine/model/faults.h"
#include "rejig/v1/resource_calls.pb.h"
#include "rejig/v1/step_calls.pb.h"
#include "server/api/calls.h"

namespace rejig::api {
namespace {

// Sets of roles, a bit for each.
constexpr int kAdmins = 1 << v1::ROLE_ADMIN;
constexpr int kIntegrators = kAdmins | 1 << v1::ROLE_INTEGRATOR;
constexpr int kOperators = kIntegrators | 1 << v1::ROLE_OPERATOR;
constexpr int kViewers = kOperators | 1 << v1::ROLE_VIEWER;
constexpr int kStations = 1 << v1::ROLE_STATION;
constexpr int kStrangers = 1 << v1::ROLE_UNSPECIFIED;

struct CallRule {
  int roles = 0;
  CallKind kind = CallKind::kOrdinary;
};

// No call can be allowed without saying of what kind it is.
std::map<std::string, CallRule> MakeCallRules() {
  using enum CallKind;
  std::map<std::string, CallRule> rules;
  const auto allow = [&](int who, CallKind kind, std::initializer_list<const char*> calls) {
    for (const char* call : calls) rules[call] = {who, kind};
  };
  allow(kViewers | kStations | kStrangers, kPairing, {"RedeemPairingCode"});
  allow(kViewers | kStations, kOrdinary,
        {"GetCaller", "GetProduct", "GetOrder", "ListOrders", "ListResources", "GetPlan",
         "WatchPlans", "GetSchedule", "WatchSchedule", "ExplainStep"});
  allow(kViewers, kOrdinary,
        {"ListProducts", "GetResource", "ListStations", "GetNextStep", "ListEvents", "WatchEvents",
         "GetStatus", "GetExperience"});
  allow(kViewers, kSearch, {"WhatIf", "ListBottlenecks"});
  allow(kOperators | kStations, kOrdinary,
        {"ReportResources", "StartStep", "CompleteStep", "PauseStep", "UndoStep"});
  allow(kOperators, kOrdinary,
        {"FeedResources", "UpdateOrder", "MoveOrder", "HoldOrder", "ResumeOrder", "ReopenStep",
         "PinStep", "HoldStep", "ReleaseStep", "CreatePairingCode"});
  allow(kIntegrators, kOrdinary,
        {"PutProduct", "DeleteProduct", "PutResource", "DeleteResource", "CreateOrder",
         "BatchCreateOrders", "ReviseOrder", "CancelOrder", "DeleteOrder"});
  allow(kIntegrators, kSearch, {"ImportProduct", "SolveProduct"});
  allow(kIntegrators, kOrdinary, {"ImportCad", "PutFile"});
  allow(kViewers | kStations, kOrdinary, {"GetFile"});
  allow(kAdmins, kOrdinary, {"ListTokens"});
  allow(kAdmins, kTokenChange, {"CreateToken", "RevokeToken"});
  return rules;
}

CallRule RuleFor(const google::protobuf::MethodDescriptor& method) {
  static const std::map<std::string, CallRule> kRules = MakeCallRules();
  const auto rule = kRules.find(method.name());
  return rule != kRules.end() ? rule->second : CallRule();
}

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

CallKind KindOf(const google::protobuf::MethodDescriptor& method) { return RuleFor(method).kind; }

absl::Status CheckRole(v1::Role role, const google::protobuf::MethodDescriptor& method) {
  if ((RuleFor(method).roles >> role & 1) != 0) return absl::OkStatus();
  return absl::PermissionDeniedError(
      absl::StrCat("a token with the role ",
                   absl::AsciiStrToLower(absl::StripPrefix(v1::Role_Name(role), "ROLE_")),
                   " may not call ", method.name()));
}

absl::Status CheckOwnStation(const Floor& floor, const std::string& station_id,
                             const google::protobuf::Message& request) {
  if (IsOwnBusiness(floor, station_id, request)) return absl::OkStatus();
  return absl::PermissionDeniedError(
      absl::StrCat("this token is only for the ordinary work of station ", Quoted(station_id)));
}

}  // namespace rejig::api
