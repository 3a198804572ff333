#include "server/floor/readiness.h"

#include <algorithm>

#include "absl/container/btree_map.h"
#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "engine/base/times.h"
#include "engine/schedule/routing.h"
#include "server/floor/presence.h"
#include "server/floor/stock.h"

namespace rejig {
namespace {

// Plans count whole milliseconds, and a step must be accepted at the moment for which it is
// planned.
bool IsStillToCome(absl::Time time, absl::Time now) {
  return schedule::RoundedDown(time) > schedule::RoundedDown(now);
}

void AddOrderWaits(const OrderRecord& order, absl::Time now, Reasons& found) {
  if (const absl::Time release = TimeOf(order.order().release_time()); release > now) {
    found.push_back(MakeReason(v1::REASON_KIND_NOT_RELEASED,
                               "the order is not released until " + ShowMoment(release),
                               {.time = release}));
  }
  for (const std::string& id : order.order().after_order_ids()) {
    const auto finished = order.finished_sub_assemblies().find(id);
    if (finished == order.finished_sub_assemblies().end()) {
      found.push_back(MakeReason(v1::REASON_KIND_SUB_ASSEMBLY,
                                 absl::StrCat("its sub-assembly ", Quoted(id), " is not finished"),
                                 {.orders = {id}}));
    } else if (IsStillToCome(TimeOf(finished->second), now)) {
      found.push_back(MakeReason(v1::REASON_KIND_SUB_ASSEMBLY,
                                 absl::StrCat("its sub-assembly ", Quoted(id), " is curing until ",
                                              ShowMoment(TimeOf(finished->second))),
                                 {.orders = {id}, .time = TimeOf(finished->second)}));
    }
  }
}

void AddCuring(const Problem& problem, const OrderRecord& order, int part, absl::Time now,
               Reasons& found) {
  for (const int earlier : problem.rules().parts[part].after) {
    const Millis lag = schedule::LagAfter(problem, earlier, part);
    const v1::Part& source = problem.product().parts(earlier);
    const StepRecord* done = lag > 0 ? FindStep(order.done(), source.id()) : nullptr;
    if (done == nullptr) continue;
    const absl::Time ready = TimeOf(done->step().finish_time()) + absl::Milliseconds(lag);
    if (!IsStillToCome(ready, now)) continue;
    const bool cures = schedule::MillisOf(source.cure_seconds()) == lag;
    found.push_back(MakeReason(
        v1::REASON_KIND_CURING,
        absl::StrCat("part ", Quoted(source.id()),
                     cures ? " is curing until " : " has to stand until ", ShowMoment(ready)),
        {.parts = {source.id()}, .time = ready}));
  }
}

void AddRunningSteps(const Problem& problem, const OrderRecord& order, const v1::Part& part,
                     Reasons& found) {
  const v1::Product& product = problem.product();
  absl::btree_map<std::string, int64_t> taken(part.zones().begin(), part.zones().end());
  std::vector<std::string> running;
  for (const StepRecord& record : order.running()) {
    const v1::Part& other = product.parts(problem.FindPart(record.step().part_id()));
    running.push_back(other.id());
    for (const auto& [zone, room] : other.zones()) {
      if (taken.contains(zone)) taken[zone] += room;
    }
    const auto is_obstructed = [&](const v1::Obstruction& obstruction) {
      return obstruction.direction() == record.step().direction() &&
             std::ranges::count(obstruction.parts(), part.id()) > 0;
    };
    if (std::ranges::any_of(other.obstructions(), is_obstructed)) {
      found.push_back(MakeReason(v1::REASON_KIND_IN_THE_WAY,
                                 absl::StrCat("it would be in the way of ", Quoted(other.id())),
                                 {.parts = {other.id()}}));
    }
  }
  if (std::ssize(running) >= std::max(1, product.max_parallel_steps())) {
    found.push_back(MakeReason(v1::REASON_KIND_UNIT_FULL,
                               "the unit takes no further step while it has " + QuotedList(running),
                               {.parts = running}));
  }
  for (const auto& [zone, room] : taken) {
    if (part.zones().at(zone) == 0 || room <= product.zones().at(zone)) continue;
    found.push_back(MakeReason(v1::REASON_KIND_ZONE_FULL,
                               absl::StrCat("there is no room in zone ", Quoted(zone)),
                               {.zone = zone}));
  }
}

}  // namespace

std::vector<std::string> UnfinishedSubAssemblies(const OrderRecord& order) {
  std::vector<std::string> ids;
  for (const std::string& id : order.order().after_order_ids()) {
    if (!order.finished_sub_assemblies().contains(id)) ids.push_back(id);
  }
  return ids;
}

Reasons FindHindrances(const Floor& floor, const OrderRecord& order, int part, absl::Time now) {
  const Problem& problem = *floor.ProductOf(order).problem;
  const v1::Part& source = problem.product().parts(part);
  Reasons found;
  AddOrderWaits(order, now, found);
  // A product that uses none of the schedule's fields may have any number of steps running, as in
  // version 1.
  if (!problem.needs_schedule()) return found;
  AddCuring(problem, order, part, now, found);
  AddRunningSteps(problem, order, source, found);
  if (FindStep(order.paused(), source.id()) != nullptr) return found;
  for (v1::Reason& shortage : FindShortages(floor, source, now)) {
    found.push_back(std::move(shortage));
  }
  return found;
}

absl::Status CannotStart(const std::string& part_id, const Reasons& hindrances) {
  return RefuseFor(absl::StrCat("part ", Quoted(part_id), " cannot start now: "), hindrances);
}

}  // namespace rejig
