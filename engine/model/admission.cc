#include "engine/model/admission.h"

#include <algorithm>
#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "engine/base/faults.h"
#include "engine/base/reasons.h"
#include "engine/base/status_macros.h"
#include "engine/disassembly/deadlocks.h"

namespace rejig {
namespace {

absl::StatusOr<int> IndexOfPart(const Problem& problem, const std::string& id) {
  const int part = problem.FindPart(id);
  if (part == kNone)
    return WithReason(absl::NotFoundError("the product has no part " + Quoted(id)),
                      v1::REASON_KIND_NO_SUCH_PART, {.parts = {id}});
  return part;
}

// The parts in place.
struct Unit {
  std::vector<int> fitted;
  std::vector<char> holds;

  std::vector<int> Select(std::vector<int> parts, bool in_place) const {
    std::erase_if(parts, [&](int part) { return (holds[part] != 0) != in_place; });
    return parts;
  }
  std::vector<int> Present(const std::vector<int>& parts) const { return Select(parts, true); }
  std::vector<int> Absent(const std::vector<int>& parts) const { return Select(parts, false); }
};

absl::StatusOr<Unit> ReadUnit(const Problem& problem, const std::vector<std::string>& placed) {
  Unit unit{.holds = std::vector<char>(problem.size())};
  for (const std::string& id : placed) {
    REJIG_ASSIGN_OR_RETURN(const int part, IndexOfPart(problem, id));
    unit.fitted.push_back(part);
    unit.holds[part] = 1;
  }
  return unit;
}

absl::Status RestCanFollow(const Problem& problem, const std::vector<int>& placed) {
  const int first = placed.empty() ? problem.base_part() : kNone;
  Meter meter = PatientMeter();
  const absl::Status found = FindPermutation(RulesLeft(problem.rules(), placed, first),
                                             problem.vocabulary().parts, {}, meter)
                                 .status();
  return absl::IsFailedPrecondition(found) ? WithReason(found, v1::REASON_KIND_UNFINISHABLE)
                                           : found;
}

bool IsLocated(const PartRules& rules, const Unit& unit) {
  return rules.IsLocated([&](int part) { return unit.holds[part]; });
}

static_assert(kKindsOfRule == 3, "BrokenRules says in words which rule a step breaks");

Reasons BrokenRules(const Problem& problem, const Unit& unit, int part) {
  const Vocabulary& names = problem.vocabulary();
  const auto list = [&](const std::vector<int>& parts) {
    return QuotedList(names.parts.Of(parts));
  };
  Reasons reasons;
  const auto add = [&](v1::ReasonKind kind, std::string text, const std::vector<int>& parts) {
    reasons.push_back(MakeReason(kind, std::move(text), {.parts = names.parts.Of(parts)}));
  };
  const PartRules& rules = problem.rules().parts[part];
  if (unit.holds[part]) {
    add(v1::REASON_KIND_STEP_DONE, "it is already in place", {part});
    return reasons;
  }
  if (const int base = problem.base_part(); unit.fitted.empty() && base != kNone && base != part) {
    add(v1::REASON_KIND_COMES_AFTER, absl::StrCat("the base part ", list({base}), " comes first"),
        {base});
  }
  if (const std::vector<int> missing = unit.Absent(rules.after); !missing.empty()) {
    add(v1::REASON_KIND_COMES_AFTER, "it comes after " + list(missing), missing);
  }
  if (!IsLocated(rules, unit)) {
    std::vector<std::string> ways;
    ways.reserve(rules.located_by.size());
    for (const auto& group : rules.located_by) ways.push_back(list(unit.Absent(group)));
    add(v1::REASON_KIND_NOT_LOCATED,
        "nothing locates it yet: it needs " + absl::StrJoin(ways, ", or else "),
        unit.Absent(rules.located_by[0]));
  }
  std::vector<std::string> obstructed;
  std::set<int> obstructors;
  for (const Path& path : rules.paths) {
    if (const std::vector<int> present = unit.Present(path.obstructors); !present.empty()) {
      obstructed.push_back(
          absl::StrCat("along ", Escaped(names.directions[path.direction]), " by ", list(present)));
      obstructors.insert(present.begin(), present.end());
    }
  }
  if (obstructed.size() == rules.paths.size()) {
    add(v1::REASON_KIND_OBSTRUCTED, "it is obstructed " + absl::StrJoin(obstructed, ", "),
        {obstructors.begin(), obstructors.end()});
  }
  return reasons;
}

// Marks the parts that block `part` from coming off, along the path that has the fewest of them.
void MarkCovers(const PartRules& rules, const Unit& unit, const std::vector<int>& position,
                int part, std::vector<char>& comes_off) {
  std::vector<int> fewest;
  bool found = false;
  for (const Path& path : rules.paths) {
    std::vector<int> covers = unit.Present(path.obstructors);
    // The part cannot have gone in along a path that an earlier part obstructs.
    if (std::ranges::any_of(covers, [&](int other) { return position[other] < position[part]; })) {
      continue;
    }
    std::erase_if(covers, [&](int other) { return comes_off[other]; });
    if (!found || covers.size() < fewest.size()) fewest = covers;
    found = true;
  }
  for (const int other : fewest) comes_off[other] = 1;
}

}  // namespace

absl::StatusOr<std::vector<std::string>> AdmitStep(const Problem& problem,
                                                   const std::vector<std::string>& placed,
                                                   const std::string& part_id) {
  REJIG_ASSIGN_OR_RETURN(Unit unit, ReadUnit(problem, placed));
  REJIG_ASSIGN_OR_RETURN(const int part, IndexOfPart(problem, part_id));
  const std::string refusal = absl::StrCat("part ", Quoted(part_id), " cannot go in now: ");
  if (const auto reasons = BrokenRules(problem, unit, part); !reasons.empty()) {
    return RefuseFor(refusal, reasons);
  }
  unit.fitted.push_back(part);
  if (const absl::Status rest = RestCanFollow(problem, unit.fitted); !rest.ok()) {
    return WithReasons({rest.code(), absl::StrCat(refusal, "with it in place, ", rest.message())},
                       ReasonsOf(rest));
  }
  std::vector<std::string> directions;
  for (const Path& path : problem.rules().parts[part].paths) {
    if (unit.Present(path.obstructors).empty()) {
      directions.push_back(problem.vocabulary().directions[path.direction]);
    }
  }
  return directions;
}

absl::Status CanFinish(const Problem& problem, const std::vector<std::string>& placed) {
  REJIG_ASSIGN_OR_RETURN(const Unit unit, ReadUnit(problem, placed));
  return RestCanFollow(problem, unit.fitted);
}

absl::StatusOr<std::vector<std::string>> MustComeOffFirst(const Problem& problem,
                                                          const std::vector<std::string>& placed,
                                                          const std::string& part_id) {
  REJIG_ASSIGN_OR_RETURN(const Unit unit, ReadUnit(problem, placed));
  REJIG_ASSIGN_OR_RETURN(const int reopened, IndexOfPart(problem, part_id));
  if (!unit.holds[reopened]) {
    return WithReason(
        absl::FailedPreconditionError(absl::StrCat("part ", Quoted(part_id), " is not in place")),
        v1::REASON_KIND_STEP_NOT_DONE, {.parts = {part_id}});
  }
  std::vector<int> position(problem.size());
  for (int i = 0; i < std::ssize(unit.fitted); ++i) position[unit.fitted[i]] = i;

  // Only later parts can rest on a part or cover it, so one pass from first fitted to last will do.
  Unit earlier{.holds = std::vector<char>(problem.size())};
  Unit staying = earlier;
  std::vector<char> comes_off(problem.size());
  comes_off[reopened] = 1;
  std::vector<std::string> ids;
  for (int i = 0; i < std::ssize(unit.fitted); ++i) {
    const int part = unit.fitted[i];
    const PartRules& rules = problem.rules().parts[part];
    const bool loses_support =
        reopened == problem.base_part() ||
        std::ranges::any_of(rules.after, [&](int other) { return comes_off[other]; }) ||
        (IsLocated(rules, earlier) && !IsLocated(rules, staying));
    if (i > position[reopened] && loses_support) comes_off[part] = 1;
    earlier.holds[part] = 1;
    staying.holds[part] = static_cast<char>(!comes_off[part]);
    if (!comes_off[part]) continue;
    MarkCovers(rules, unit, position, part, comes_off);
    if (part != reopened) ids.push_back(placed[i]);
  }
  std::ranges::reverse(ids);
  return ids;
}

}  // namespace rejig
