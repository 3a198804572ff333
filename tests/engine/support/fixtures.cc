#include "tests/engine/support/fixtures.h"

#include <cstdlib>
#include <iostream>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "google/protobuf/text_format.h"

namespace rejig {
namespace {

template <typename T>
T ValueOf(absl::StatusOr<T> result) {
  if (!result.ok()) {
    std::cerr << result.status() << '\n';
    std::abort();
  }
  return *std::move(result);
}

Absence RandomAbsence(absl::Time start, Random& random) {
  const absl::Time from = start + absl::Minutes(random.Chance(0.5) ? 0 : random.Below(40));
  return {from, from + absl::Minutes(1 + random.Below(30)), random.Chance(0.3)};
}

}  // namespace

v1::Product ProductFrom(const std::string& text) {
  v1::Product product;
  if (!google::protobuf::TextFormat::ParseFromString(text, &product)) std::abort();
  return product;
}

std::shared_ptr<const Problem> Compiled(v1::Product product) {
  return ValueOf(Problem::Compile(std::move(product)));
}

SolveOptions Effort(int64_t evaluations, uint64_t seed) {
  return {.budget = {.evaluations = evaluations}, .seed = seed};
}

v1::Plan Solved(const Problem& problem, const Situation& situation, const SolveOptions& options) {
  return ValueOf(Solve(problem, situation, options)).plan;
}

std::string SequenceOf(const v1::Plan& plan) {
  return absl::StrJoin(plan.steps(), " ",
                       [](std::string* out, const v1::Step& step) { *out += step.part_id(); });
}

std::vector<Fitting> Fittings(const std::vector<std::string>& part_ids) {
  std::vector<Fitting> fittings;
  fittings.reserve(part_ids.size());
  for (const std::string& id : part_ids) fittings.push_back({.part_id = id});
  return fittings;
}

Situation RandomSituation(const Problem& problem, bool timed, Random& random) {
  Situation situation;
  const std::vector<Fitting> printed = FittingsOf(ValueOf(Repair(problem, {})).plan);
  if (random.Chance(0.5)) situation.previous = printed;
  size_t next = 0;
  for (int count = random.Below(3); count > 0 && next < printed.size(); --count) {
    const Fitting& fitting = printed[next++];
    situation.done.push_back(random.Chance(0.5) ? fitting : Fitting{.part_id = fitting.part_id});
  }
  if (random.Chance(0.2) && next < printed.size()) situation.running.push_back(printed[next++]);
  if (random.Chance(0.2) && next < printed.size()) situation.next = printed[next];
  if (random.Chance(0.1)) situation.held.insert(random.Pick(printed).part_id);

  for (const char* id : {"fix-0", "fix-1", "tool-0", "tool-1", "s1"}) {
    if (random.Chance(0.2)) situation.resources[id].down = true;
    for (int count = timed ? random.Below(3) : 0; count > 0; --count) {
      situation.resources[id].absences.push_back(RandomAbsence(situation.start, random));
    }
  }
  for (int count = timed ? random.Below(3) : 0; count > 0; --count) {
    ResourceState& spare = situation.resources[absl::StrCat("spare-", count)];
    spare.skills = {"fix-0", absl::StrCat("fix-", 1 + random.Below(2))};
    spare.absences = {RandomAbsence(situation.start, random)};
  }
  return situation;
}

}  // namespace rejig
