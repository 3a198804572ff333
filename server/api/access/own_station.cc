#include <algorithm>

#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "server/api/access/own_business.h"
#include "server/api/access/remit.h"
#include "server/api/calls.h"

namespace rejig::api {
namespace {

class StationRemit : public Remit {
 public:
  StationRemit(const Floor& floor, const std::string& id) : Remit(floor), id_(id) {}

 private:
  bool MayReportOn(const std::string& resource_id) const override {
    const auto names_it_as_station = [&](const std::string& order_id) {
      return floor().Visits(floor().orders().at(order_id), resource_id);
    };
    return resource_id == id_ || (floor().StationCouldUse(id_, resource_id) &&
                                  std::ranges::none_of(floor().live_orders(), names_it_as_station));
  }

  bool WorksOn(const OrderRecord& order) const override { return floor().Visits(order, id_); }

  // A unit that travels has steps at other stations, and may have none at the order's own station.
  bool MayChangeStep(const OrderRecord& order, const Message& request) const override {
    if (floor().ProductOf(order).problem->vocabulary().stations.size() == 0) return true;
    const std::string part_id = TextField(request, "part_id");
    for (const auto* steps : {&order.running(), &order.done()}) {
      if (const StepRecord* step = FindStep(*steps, part_id))
        return step->step().station_id() == id_;
    }
    const StepRecord* paused = FindStep(order.paused(), part_id);
    if (paused != nullptr && paused->step().station_id() != id_) return false;
    // Unless the request names a station, one is chosen anew, and it could be any. A call with no
    // such field has nothing to pause or undo here, but may be the retry of a call that had.
    return request.GetDescriptor()->FindFieldByName("station_id") == nullptr ||
           TextField(request, "station_id") == id_;
  }

  // Naming no station would ask about the whole floor.
  bool MayAsk(const Message& request) const override {
    return TextField(request, "station_id") == id_;
  }

  const std::string& id_;
};

}  // namespace

absl::Status CheckOwnStation(const Floor& floor, const std::string& station_id,
                             const google::protobuf::Message& request) {
  const std::string named = TextField(request, "station_id");
  if ((named.empty() || named == station_id) && StationRemit(floor, station_id).Covers(request))
    return absl::OkStatus();
  return absl::PermissionDeniedError(
      absl::StrCat("this token is only for the ordinary work of station ", Quoted(station_id)));
}

}  // namespace rejig::api
