#include "server/simulation/scenario.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <vector>

#include "absl/container/btree_set.h"
#include "absl/strings/str_cat.h"
#include "engine/base/random.h"
#include "engine/product/limits.h"

namespace rejig::simulation {
namespace {

constexpr char kSkill[] = "riveting";
// A Monday, 06:00 UTC.
constexpr int64_t kShiftStart = 1'893'996'000;
constexpr double kShortestOutage = 5 * 60;
constexpr double kMeanOutage = 45 * 60;

void AddRiveter(const char* id, const char* break_start, const char* break_end,
                v1::FloorFile& shift) {
  v1::Resource& riveter = *shift.add_resources();
  riveter.set_id(id);
  riveter.set_kind(v1::RESOURCE_KIND_OPERATOR);
  riveter.add_skills(kSkill);
  riveter.set_capacity(1);
  riveter.mutable_calendar()->set_time_zone("UTC");
  v1::WeeklySpan& pause = *riveter.mutable_calendar()->add_breaks();
  pause.set_start(break_start);
  pause.set_end(break_end);
}

double Exponential(double mean, Random& random) {
  return std::floor(mean * -std::log(1 - random.Unit()));
}

void AddOutages(double interval, double horizon, Random& random, v1::FloorFile& shift) {
  std::map<std::string, double> back;
  for (double time = 0; (time += Exponential(interval, random)) < horizon;) {
    const std::string& id = shift.resources(random.Below(shift.resources_size())).id();
    const double length = kShortestOutage + Exponential(kMeanOutage - kShortestOutage, random);
    // An estimate is from half to twice the truth, and one time in five there is none.
    const double estimate = std::floor(length * std::exp2(2 * random.Unit() - 1));
    const bool estimated = random.Chance(0.8);
    if (time <= back[id]) continue;
    v1::TrueOutage& outage = *shift.add_outages();
    outage.set_resource_id(id);
    outage.set_start_seconds(time);
    outage.set_end_seconds(back[id] = time + length);
    if (estimated) outage.set_expected_end_seconds(time + estimate);
  }
}

}  // namespace

v1::FloorFile MakeShift(const Scenario& scenario, uint64_t seed) {
  v1::FloorFile shift;
  shift.mutable_start_time()->set_seconds(kShiftStart);
  v1::Product& product = *shift.add_products() = scenario.product;
  absl::btree_set<std::string> fallible;
  double work = 0;
  for (int i = 0; i < product.parts_size(); ++i) {
    v1::Part& part = *product.mutable_parts(i);
    fallible.insert(part.needs().begin(), part.needs().end());
    fallible.insert(part.tools().begin(), part.tools().end());
    if (part.duration_seconds() == 0) part.set_duration_seconds(600);
    if (i % 4 == 3) part.add_needs(kSkill);
    work += part.duration_seconds();
  }
  AddRiveter("riveter-1", "10:00", "10:30", shift);
  AddRiveter("riveter-2", "10:30", "11:00", shift);
  for (const char* taken : {kSkill, "riveter-1", "riveter-2"}) fallible.erase(taken);
  for (const std::string& id : fallible) shift.add_resources()->set_id(id);
  const double interval = absl::ToDoubleSeconds(scenario.failure_interval);
  for (v1::Resource& resource : *shift.mutable_resources()) {
    resource.set_mean_up_seconds(interval * shift.resources_size());
    resource.set_mean_down_seconds(kMeanOutage);
  }

  Random random(seed);
  for (int i = 0; i < scenario.orders; ++i) {
    v1::Order& order = *shift.add_orders();
    order.set_id(absl::StrCat(i + 1));
    order.set_product_id(product.id());
    order.set_station_id(absl::StrCat("bay-", i % scenario.stations + 1));
    for (const v1::Part& part : product.parts()) {
      v1::TrueWork& step = *shift.add_work();
      step.set_order_id(order.id());
      step.set_part_id(part.id());
      step.set_seconds(std::min(kMaxDurationSeconds,
                                std::ceil(part.duration_seconds() * (0.8 + 0.4 * random.Unit()))));
    }
  }
  AddOutages(interval, std::min(kMaxDurationSeconds, 24 * 3600 + 5 * scenario.orders * work),
             random, shift);
  return shift;
}

}  // namespace rejig::simulation
