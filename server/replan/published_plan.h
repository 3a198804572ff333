#ifndef REJIG_SERVER_REPLAN_PUBLISHED_PLAN_H_
#define REJIG_SERVER_REPLAN_PUBLISHED_PLAN_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/container/btree_map.h"
#include "engine/model/problem.h"
#include "engine/schedule/timetable.h"
#include "rejig/v1/plan.pb.h"

namespace rejig {

// What an order has for one station to do, most pressing first.
struct StationWork {
  enum class Kind { kRunning, kNext, kLater, kWaiting };

  Kind kind = Kind::kWaiting;
  // When the work starts, if it is kLater.
  Millis start = 0;

  auto operator<=>(const StationWork&) const = default;
};

// A plan as the daemon keeps it: as bytes, which take a tenth of a Plan's memory, and with what is
// often asked of it worked out beforehand. Immutable once it is published.
struct PublishedPlan {
  // `timetable` is the same plan as a Timetable. It is null if the order has since moved to another
  // revision of its product.
  PublishedPlan(const v1::Plan& plan, std::shared_ptr<const schedule::Timetable> timetable);

  v1::Plan Read() const;
  // For a plan that was written before its revision was known.
  void SetRevision(int64_t number);

  std::string order_id;
  int64_t revision;
  int64_t floor_revision;
  int64_t product_revision;
  bool settled;
  // Whether this is a new order's first, quick plan, which is not worth staying close to.
  bool rough;
  // kNever if the plan has no finish time.
  Millis finish;
  std::optional<v1::Forecast> forecast;
  std::optional<v1::Forecast> first_forecast;
  std::string bytes;
  std::shared_ptr<const schedule::Timetable> timetable;
  // By station: the order's own station, and those where it has a step to do now. Empty once all
  // steps are done.
  absl::btree_map<std::string, StationWork> work;
  // By resource or skill: the parts that wait for it, or whose running step its failure has
  // stopped.
  absl::btree_map<std::string, std::vector<std::string>> waiting;
};

// Null if every step is done or running.
const v1::Step* FirstUnstarted(const v1::Plan& plan);

inline const std::string& StationOf(const v1::Plan& plan, const v1::Step& step) {
  return step.station_id().empty() ? plan.station_id() : step.station_id();
}

}  // namespace rejig

#endif  // REJIG_SERVER_REPLAN_PUBLISHED_PLAN_H_
