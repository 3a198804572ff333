#include "engine/schedule/variation.h"

#include <algorithm>
#include <cmath>

#include "engine/schedule/matching.h"

namespace rejig::schedule {
namespace {

// One random number picks the kind of mutation, and each of these ends one kind's range. Steps are
// moved if the number is past the last range, or if the floor has no use for the kind picked.
constexpr double kChoosingAnewBelow = 0.15;
constexpr double kBindingHoldersBelow = 0.2;
constexpr double kShiftingUnitBelow = 0.4;
// Keeping the holders never lets a step start sooner, but choosing afresh may undo a good choice.
constexpr double kChanceOfFreeingHolders = 0.6;

void FreeHoldersFrom(int position, std::vector<ListedStep>& steps) {
  for (; position < std::ssize(steps); ++position) {
    steps[position].keep_holders_until = ListedStep::kChoose;
  }
}

// Whether one direction could be better than another.
bool DirectionsMatter(const Unit& unit) {
  constexpr TermSet kBlindToDirections =
      kTerms<StationCost, ChangeoverCost, AdjacentStability, ToolChange, TransportCost,
             SupportStability, Disruption, ResourceImpact, Waiting>;
  return unit.problem().rules().has_obstructions || unit.routing->has_change_times ||
         !unit.problem().prices().UsesOnly(kBlindToDirections);
}

}  // namespace

Variation::Variation(const Shop& shop, Random& random) : shop_(shop), random_(random) {
  for (const Unit& unit : shop.units()) {
    has_choices_ =
        has_choices_ || std::ranges::any_of(unit.left, [&](int part) {
          const PartFacts& facts = unit.problem().facts(part);
          return facts.tools.size() > 1 || facts.stations.size() > 1 ||
                 (unit.problem().rules().parts[part].paths.size() > 1 && DirectionsMatter(unit));
        });
  }
}

int Variation::Distance(int most) {
  return std::min(most, static_cast<int>(std::pow(most + 1, random_.Unit())));
}

void Variation::FindOwnPositions(const std::vector<ListedStep>& steps, int unit) {
  positions_.clear();
  for (int position = 0; position < std::ssize(steps); ++position) {
    if (steps[position].unit == unit) positions_.push_back(position);
  }
}

// One step takes an earlier or a later turn.
int Variation::MoveStep(std::vector<ListedStep>& steps) {
  const int count = static_cast<int>(steps.size());
  if (count < 2) return 0;
  const int distance = Distance(count - 1);
  const auto first = steps.begin() + random_.Below(count - distance);
  std::rotate(first, first + (random_.Chance(0.5) ? 1 : distance), first + distance + 1);
  return static_cast<int>(first - steps.begin());
}

// Two neighbouring runs of a unit's steps trade places, and the unit keeps its turns.
int Variation::MoveRun(std::vector<ListedStep>& steps) {
  FindOwnPositions(steps, random_.Pick(steps).unit);
  const int count = static_cast<int>(positions_.size());
  if (count < 2) return MoveStep(steps);
  const int length = 1 + Distance(count - 1);
  const int first = random_.Below(count - length + 1);
  const int run = Distance(length - 1);
  const int shift = random_.Chance(0.5) ? run : length - run;
  scratch_.clear();
  for (int i = 0; i < length; ++i)
    scratch_.push_back(steps[positions_[first + (i + shift) % length]]);
  for (int i = 0; i < length; ++i) steps[positions_[first + i]] = scratch_[i];
  return positions_[first];
}

// Within a stretch of the list, one unit goes before all the others, or after them.
int Variation::ShiftUnit(std::vector<ListedStep>& steps) {
  const int count = static_cast<int>(steps.size());
  const int middle = random_.Below(count);
  const int unit = steps[middle].unit;
  const int first = std::max(0, middle - Distance(count));
  const auto end = steps.begin() + std::min(count, middle + Distance(count));
  const bool goes_first = random_.Chance(0.5);
  const auto stays = [&](const ListedStep& listed) { return (listed.unit == unit) == goes_first; };
  scratch_.assign(steps.begin() + first, end);
  std::ranges::remove_copy_if(
      scratch_, std::ranges::copy_if(scratch_, steps.begin() + first, stays).out, stays);
  return first;
}

// A step takes another tool, direction or station, and so do the next few that can.
int Variation::ChooseAnew(std::vector<ListedStep>& steps) {
  const int first = random_.Below(static_cast<int>(steps.size()));
  const int index = steps[first].unit;
  const Unit& unit = shop_.units()[index];
  const Problem& problem = unit.problem();
  const int part = steps[first].step.part;
  const int tool = random_.Pick(problem.facts(part).tools);
  const int station = random_.Pick(problem.facts(part).stations);
  const int direction = random_.Pick(problem.rules().parts[part].paths).direction;
  const int kinds = 1 + random_.Below(7);
  for (int position = first, left = Distance(6); position < std::ssize(steps) && left > 0;
       ++position) {
    if (steps[position].unit != index) continue;
    --left;
    Step& step = steps[position].step;
    const PartFacts& facts = problem.facts(step.part);
    const std::vector<Path>& paths = problem.rules().parts[step.part].paths;
    if ((kinds & 1) != 0 && std::ranges::count(facts.tools, tool) > 0) step.tool = tool;
    if ((kinds & 2) != 0 && std::ranges::count(facts.stations, station) > 0) step.station = station;
    if ((kinds & 4) != 0 && DirectionsMatter(unit) &&
        std::ranges::count(paths, direction, &Path::direction) > 0) {
      step.direction = static_cast<int16_t>(direction);
    }
  }
  return first;
}

// A step waits for holders picked at random, since the first to be free may be needed elsewhere.
int Variation::PickRandomHolders(StepList& list) {
  const int position = random_.Below(static_cast<int>(list.steps.size()));
  ListedStep& listed = list.steps[position];
  const Unit& unit = shop_.units()[listed.unit];
  const Operation& operation = unit.routing->operations[listed.step.part];
  if (operation.crew == kNone || operation.down) return MoveStep(list.steps);
  const Crew& crew = shop_.crews()[operation.crew];
  positions_.clear();
  for (int i = 0; i < std::ssize(crew.holders); ++i) {
    if (std::ranges::count(operation.needs, crew.holders[i]) == 0) positions_.push_back(i);
  }
  random_.Shuffle(positions_);
  Matching matching;
  matching.Begin(crew);
  for (size_t i = 0; !matching.complete(); ++i) matching.Add(positions_[i]);
  for (int place = 0; place < crew.size(); ++place) {
    list.holders[unit.first_holder + operation.first_holder + place] =
        crew.holders[matching.places()[place]];
  }
  listed.keep_holders_until = kNever;
  return position + 1;
}

void Variation::Mutate(StepList& list) {
  const bool several_units = shop_.units().size() > 1;
  const double roll = random_.Unit();
  int first = 0;
  if (roll < kChoosingAnewBelow && has_choices_) {
    first = ChooseAnew(list.steps);
  } else if (roll >= kChoosingAnewBelow && roll < kBindingHoldersBelow && !shop_.crews().empty()) {
    first = PickRandomHolders(list);
  } else if (roll >= kBindingHoldersBelow && roll < kShiftingUnitBelow && several_units) {
    first = ShiftUnit(list.steps);
  } else {
    first = random_.Chance(0.5) ? MoveRun(list.steps) : MoveStep(list.steps);
  }
  if (random_.Chance(kChanceOfFreeingHolders)) FreeHoldersFrom(first, list.steps);
}

void Variation::Cross(StepList& list, const StepList& other) {
  const int count = static_cast<int>(list.steps.size());
  int first = random_.Below(count + 1);
  int end = random_.Below(count + 1);
  if (first > end) std::swap(first, end);
  taken_.assign(shop_.tasks().size(), 0);
  scratch_.clear();
  const auto take_until = [&](const std::vector<ListedStep>& steps, int size) {
    for (auto listed = steps.begin(); std::ssize(scratch_) < size; ++listed) {
      char& taken = taken_[shop_.units()[listed->unit].first_task + listed->step.part];
      if (!std::exchange(taken, 1)) scratch_.push_back(*listed);
    }
  };
  take_until(list.steps, first);
  take_until(other.steps, end);
  take_until(list.steps, count);
  list.steps.swap(scratch_);
  FreeHoldersFrom(first, list.steps);
}

}  // namespace rejig::schedule
