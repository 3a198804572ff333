#include "engine/instance/choices.h"

#include <algorithm>

#include "engine/instance/trellis.h"

namespace rejig {
namespace {

void AddOptions(const Instance& instance, Step wish, int direction, std::vector<Step>& options) {
  for (const int tool : instance.tools(wish.part)) {
    for (const int station : instance.stations(wish.part)) {
      const Step option = MakeStep(wish.part, direction, tool, station);
      if (Grants(option, wish)) options.push_back(option);
    }
  }
}

}  // namespace

Sequence ChooseSteps(const Instance& instance, const std::vector<int>& permutation,
                     const Sequence& wishes) {
  Trellis trellis;
  for (const StartingPoint& entry : instance.starting_points())
    trellis.AddStart(entry.cursor, entry.cost);
  std::vector<char> placed(instance.problem().size());
  std::vector<Step> options;
  for (size_t i = 0; i < permutation.size(); ++i) {
    const Step wish = wishes.empty() ? MakeStep(permutation[i], kNone, kNone, kNone) : wishes[i];
    const std::vector<Path>& paths = instance.rules().parts[permutation[i]].paths;
    options.clear();
    for (const Path& path : paths) {
      if (path.IsClear([&](int part) { return placed[part]; }))
        AddOptions(instance, wish, path.direction, options);
    }
    if (options.empty()) {
      for (const Path& path : instance.problem().rules().parts[permutation[i]].paths) {
        AddOptions(instance, wish, path.direction, options);
      }
    }
    trellis.Extend(options,
                   [&](Cursor& cursor, Step step) { return instance.Advance(cursor, step); });
    placed[permutation[i]] = 1;
  }
  return trellis.StepsTo(*std::ranges::min_element(trellis.ends(), {}, &Trellis::Label::cost));
}

bool KeepsRules(const Instance& instance, const Sequence& sequence) {
  if (std::ssize(sequence) != instance.size()) return false;
  std::vector<char> placed(instance.problem().size());
  const auto is_placed = [&](int part) { return placed[part] != 0; };
  for (const Step step : sequence) {
    const bool tool_allowed = !instance.problem().facts(step.part).takes_tool() ||
                              std::ranges::count(instance.tools(step.part), step.tool) > 0;
    if (is_placed(step.part) ||
        !instance.rules().parts[step.part].Allows(step.direction, is_placed) || !tool_allowed ||
        std::ranges::count(instance.stations(step.part), step.station) == 0) {
      return false;
    }
    placed[step.part] = 1;
  }
  return true;
}

}  // namespace rejig
