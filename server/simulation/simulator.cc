#include "server/simulation/simulator.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"

#include "engine/model/status_macros.h"
#include "rejig/v1/order_calls.pb.h"
#include "rejig/v1/plan_calls.pb.h"
#include "rejig/v1/product_calls.pb.h"
#include "rejig/v1/resource_calls.pb.h"
#include "rejig/v1/step_calls.pb.h"
#include "server/api/handlers/service.h"
#include "server/floor/times.h"
#include "server/store/location.h"

namespace rejig::simulation {
namespace {

using api::MethodFor;

class Simulator {
 public:
  Simulator(const Scenario& scenario, uint64_t seed, const Observer& observer)
      : scenario_(scenario), seed_(seed), observer_(observer), stations_(scenario.stations) {}

  absl::StatusOr<Run> Play(Policy policy) {
    REJIG_RETURN_IF_ERROR(SetUp(policy));
    const std::vector<Incident> incidents = DrawIncidents(scenario_, seed_);
    auto incident = incidents.begin();
    const int64_t steps = int64_t{scenario_.orders} * scenario_.problem->size();
    while (true) {
      for (; incident != incidents.end() && incident->time <= now_; ++incident)
        REJIG_RETURN_IF_ERROR(Report(*incident));
      Replan();
      for (Station& station : stations_) REJIG_RETURN_IF_ERROR(CompleteIfDue(station));
      for (Station& station : stations_) StartIfOffered(station);
      absl::Time next =
          std::min(plant_->NextTimer(),
                   incident != incidents.end() ? incident->time : absl::InfiniteFuture());
      for (const Station& station : stations_) {
        if (station.busy) next = std::min(next, station.last->until);
      }
      if (std::ssize(run_.work) == steps) return std::move(run_);
      if (next > kShiftStart + absl::Hours(24 * 366))
        return absl::OutOfRangeError("the orders were not finished within a year");
      now_ = next;
    }
  }

 private:
  struct Station {
    std::unique_ptr<api::ResponseStream> tablet;
    v1::Plan plan;
    // The order and part that the tablet shows as next, until that is started.
    std::pair<std::string, std::string> shown;
    std::optional<Work> last;
    bool busy = false;
  };

  absl::Status Call(const google::protobuf::Message& request) {
    const google::protobuf::MethodDescriptor& method = MethodFor(request);
    REJIG_RETURN_IF_ERROR(
        service_->Call(method, {}, request, *api::NewMessage(*method.output_type())));
    Replan();
    return absl::OkStatus();
  }

  absl::Status SetUp(Policy policy) {
    REJIG_ASSIGN_OR_RETURN(std::unique_ptr<Store> store, OpenMemoryStore());
    REJIG_ASSIGN_OR_RETURN(
        plant_, Plant::Open(std::move(store), {.clock = [this] { return now_; },
                                               .search = {.evaluations = scenario_.evaluations},
                                               .planner = PlannerFor(policy, scenario_),
                                               .threaded = false}));
    service_.emplace(*plant_);
    v1::WatchPlansRequest watch;
    REJIG_ASSIGN_OR_RETURN(board_, service_->Watch(MethodFor(watch), {}, watch, [] {}));
    for (int i = 0; i < scenario_.stations; ++i) {
      watch.set_station_id(absl::StrCat("bay-", i + 1));
      REJIG_ASSIGN_OR_RETURN(stations_[i].tablet,
                             service_->Watch(MethodFor(watch), {}, watch, [] {}));
    }
    v1::PutProductRequest product;
    *product.mutable_product() = scenario_.problem->product();
    REJIG_RETURN_IF_ERROR(Call(product));
    v1::PutResourceRequest resource;
    for (const v1::Resource& riveter : scenario_.riveters) {
      *resource.mutable_resource() = riveter;
      REJIG_RETURN_IF_ERROR(Call(resource));
    }
    v1::CreateOrderRequest create;
    create.mutable_order()->set_product_id(product.product().id());
    for (int i = 0; i < scenario_.orders; ++i) {
      create.mutable_order()->set_id(absl::StrCat(i + 1));
      create.mutable_order()->set_station_id(absl::StrCat("bay-", i % scenario_.stations + 1));
      REJIG_RETURN_IF_ERROR(Call(create));
    }
    run_.screen_changes = 0;
    return absl::OkStatus();
  }

  absl::Status Report(const Incident& incident) {
    v1::ReportResourcesRequest request;
    v1::ResourceStatus& status = *request.add_statuses();
    status.set_resource_id(incident.resource_id);
    status.set_availability(incident.down ? v1::AVAILABILITY_DOWN : v1::AVAILABILITY_UP);
    if (incident.expected_back)
      *status.mutable_expected_back_time() = StampOf(*incident.expected_back);
    return Call(request);
  }

  template <typename Visit>
  static void ReadAll(api::ResponseStream& stream, Visit visit) {
    while (const Letter letter = stream.Poll().value_or(nullptr)) {
      const auto& update = static_cast<const v1::WatchPlansResponse&>(*letter);
      if (update.has_plan() || update.no_order()) visit(update.plan());
    }
  }

  // Looks at the screens after each plan, so that one shown only briefly counts too.
  void Replan() {
    plant_->RingTimersOnce();
    while (plant_->RepairOnce() || plant_->SearchOnce()) {
      ReadAll(*board_, [&](const v1::Plan& plan) {
        if (observer_ && plan.has_score()) observer_(plan, run_.work);
      });
      for (Station& station : stations_)
        ReadAll(*station.tablet, [&](const v1::Plan& plan) { Show(station, plan); });
    }
  }

  void Show(Station& station, const v1::Plan& plan) {
    station.plan = plan;
    const v1::Step* next = FirstUnstarted(plan);
    if (next == nullptr) return;
    const std::pair<std::string, std::string> shown(plan.order_id(), next->part_id());
    run_.screen_changes += !station.shown.first.empty() && station.shown != shown;
    station.shown = shown;
  }

  absl::Status CompleteIfDue(Station& station) {
    if (!station.busy || station.last->until > now_) return absl::OkStatus();
    station.busy = false;
    v1::CompleteStepRequest request;
    request.set_order_id(station.last->order_id);
    request.set_part_id(station.last->step.part_id());
    return Call(request);
  }

  void StartIfOffered(Station& station) {
    const v1::Step* next = FirstUnstarted(station.plan);
    if (station.busy || next == nullptr || next->state() != v1::STEP_STATE_NEXT) return;
    Work work{static_cast<int>(&station - stations_.data()), station.plan.order_id(), *next, now_};
    work.until = now_ + DrawDuration(scenario_, seed_, std::stoi(work.order_id),
                                     scenario_.problem->FindPart(next->part_id()));
    v1::StartStepRequest request;
    request.set_order_id(work.order_id);
    request.set_part_id(next->part_id());
    v1::StartStepResponse response;
    // A refused assembler waits for the next plan.
    if (!service_->Call(MethodFor(request), {}, request, response).ok()) return;

    run_.waiting += now_ - (station.last ? station.last->until : kShiftStart);
    run_.finish = std::max(run_.finish, work.until - kShiftStart);
    if (station.last) {
      const v1::Step& before = station.last->step;
      if (work.step.tool().empty()) work.step.set_tool(before.tool());
      run_.changeovers += (!before.tool().empty() && before.tool() != work.step.tool()) +
                          (before.direction() != work.step.direction());
    }
    station.last = run_.work.emplace_back(std::move(work));
    station.busy = true;
    station.shown = {};
    Replan();
  }

  const Scenario& scenario_;
  const uint64_t seed_;
  const Observer& observer_;
  absl::Time now_ = kShiftStart;
  std::unique_ptr<Plant> plant_;
  std::optional<api::Service> service_;
  std::unique_ptr<api::ResponseStream> board_;
  std::vector<Station> stations_;
  Run run_;
};

}  // namespace

absl::StatusOr<Run> Simulate(const Scenario& scenario, Policy policy, uint64_t seed,
                             const Observer& observer) {
  return Simulator(scenario, seed, observer).Play(policy);
}

}  // namespace rejig::simulation
