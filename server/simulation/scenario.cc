#include "server/simulation/scenario.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "engine/model/random.h"
#include "engine/model/status_macros.h"

namespace rejig::simulation {
namespace {

constexpr char kSkill[] = "riveting";

v1::Resource Riveter(const char* id, const char* break_start, const char* break_end) {
  v1::Resource riveter;
  riveter.set_id(id);
  riveter.set_kind(v1::RESOURCE_KIND_OPERATOR);
  riveter.add_skills(kSkill);
  riveter.set_capacity(1);
  riveter.mutable_calendar()->set_time_zone("UTC");
  v1::WeeklySpan& pause = *riveter.mutable_calendar()->add_breaks();
  pause.set_start(break_start);
  pause.set_end(break_end);
  return riveter;
}

absl::Duration Exponential(absl::Duration mean, Random& random) {
  return absl::Trunc(mean * -std::log(1 - random.Unit()), absl::Seconds(1));
}

}  // namespace

absl::StatusOr<Scenario> MakeScenario(v1::Product product) {
  for (int i = 0; i < product.parts_size(); ++i) {
    v1::Part& part = *product.mutable_parts(i);
    if (part.duration_seconds() == 0) part.set_duration_seconds(600);
    if (i % 4 == 3) part.add_needs(kSkill);
  }
  Scenario scenario{
      .riveters = {Riveter("riveter-1", "10:00", "10:30"), Riveter("riveter-2", "10:30", "11:00")}};
  REJIG_ASSIGN_OR_RETURN(scenario.problem, Problem::Compile(std::move(product)));
  REJIG_ASSIGN_OR_RETURN(scenario.printed,
                         Solve(*scenario.problem, {}, {.budget = {.evaluations = 10'000'000}}));
  return scenario;
}

std::vector<Incident> DrawIncidents(const Scenario& scenario, uint64_t seed) {
  std::vector<std::string> fallible;
  for (const Names* names :
       {&scenario.problem->vocabulary().needs, &scenario.problem->vocabulary().tools}) {
    for (int i = 0; i < names->size(); ++i) fallible.push_back((*names)[i]);
  }
  std::erase(fallible, kSkill);
  for (const v1::Resource& riveter : scenario.riveters) fallible.push_back(riveter.id());
  absl::Duration work;
  for (const v1::Part& part : scenario.problem->product().parts())
    work += absl::Seconds(part.duration_seconds());
  const absl::Time end =
      kShiftStart + std::min(absl::Hours(24 * 365), absl::Hours(24) + 5 * scenario.orders * work);

  Random random(seed);
  std::vector<Incident> incidents;
  std::map<std::string, absl::Time> back;
  for (absl::Time time = kShiftStart;
       (time += Exponential(scenario.failure_interval, random)) < end;) {
    const std::string& id = random.Pick(fallible);
    const absl::Duration length = absl::Minutes(5) + Exponential(absl::Minutes(40), random);
    // From half to twice the truth, and one time in five nobody can say.
    const absl::Duration estimate =
        absl::Trunc(length * std::exp2(2 * random.Unit() - 1), absl::Seconds(1));
    const bool estimated = random.Chance(0.8);
    if (time <= back[id]) continue;
    incidents.push_back(
        {time, id, true, estimated ? std::optional(time + estimate) : std::nullopt});
    incidents.push_back({back[id] = time + length, id});
  }
  std::ranges::stable_sort(incidents, {}, &Incident::time);
  return incidents;
}

absl::Duration DrawDuration(const Scenario& scenario, uint64_t seed, int order, int part) {
  Random random(Scramble(Scramble(seed) + order) + part);
  const double planned = scenario.problem->product().parts(part).duration_seconds();
  return absl::Seconds(std::ceil(planned * (0.8 + 0.4 * random.Unit())));
}

}  // namespace rejig::simulation
