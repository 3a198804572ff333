#include "engine/methods/fruit_fly.h"

#include <algorithm>
#include <utility>

#include "engine/instance/choices.h"

namespace rejig::methods {
namespace {

struct Fly {
  Permutation permutation;
  // By part, so that a station stays with a part that can be fitted there.
  std::vector<int> stations;
};

Scored<Fly> Judge(Fly fly, MethodRun& run) {
  Sequence wishes;
  wishes.reserve(fly.permutation.size());
  for (const int part : fly.permutation) {
    wishes.push_back(MakeStep(part, kNone, kNone, fly.stations[part]));
  }
  const Fitness fitness = run.ScoreOrReject(fly.permutation, wishes);
  return {std::move(fly), fitness};
}

Fly RandomFly(MethodRun& run) {
  Fly fly{run.Mend(run.RandomPermutation()), std::vector<int>(run.rules().parts.size())};
  for (const int part : fly.permutation) {
    fly.stations[part] = run.random().Pick(run.instance().stations(part));
  }
  return fly;
}

Fly WarmFly(const Permutation& permutation, const Instance& instance) {
  Fly fly{permutation, std::vector<int>(instance.problem().size())};
  for (const Step step : ChooseSteps(instance, permutation)) fly.stations[step.part] = step.station;
  return fly;
}

// By part: whether it is learnt from the leader. At least one part is, and at least one is not.
std::vector<char> DrawLessons(double learning, MethodRun& run) {
  const Permutation& parts = run.rules().left;
  std::vector<char> learnt(run.rules().parts.size());
  int count = 0;
  for (const int part : parts) {
    if (!run.random().Chance(learning)) continue;
    learnt[part] = 1;
    ++count;
  }
  if (count == 0 || count == run.size()) learnt[run.random().Pick(parts)] ^= 1;
  return learnt;
}

// The fly breeds a sub-swarm by smell, and by vision the best of them takes its place.
void SmellAndLook(Scored<Fly>& fly, int sub_swarm, MethodRun& run) {
  const Fly parent = fly.genes;
  for (int i = 0; i < sub_swarm && run.running(); ++i) {
    Fly child = parent;
    SmellSwap(child.permutation, run.rules(), run.random());
    Scored<Fly> judged = Judge(std::move(child), run);
    if (judged.fitness <= fly.fitness) fly = std::move(judged);
  }
}

}  // namespace

void RunFruitFly(const MethodSettings& settings, MethodRun& run) {
  const int size = settings.Whole("population");
  const int generations = settings.Whole("generations");
  const int sub_swarm = settings.Whole("sub-swarm");
  const double learning = settings.Real("learning");

  std::vector<Scored<Fly>> swarm;
  for (int i = 0; i < size && run.running(); ++i) {
    const std::optional<Permutation> warm = run.WarmMember(i, size);
    swarm.push_back(Judge(warm ? WarmFly(*warm, run.instance()) : RandomFly(run), run));
  }
  for (int generation = 0; generation < generations && run.running(); ++generation) {
    for (int i = 0; i < size && run.running(); ++i) SmellAndLook(swarm[i], sub_swarm, run);

    // All others learn from the best. A fly that then breaks a rule gives way to a new one.
    KeepBest(swarm, size);
    const Fly& leader = swarm.front().genes;
    for (int i = 1; i < size && run.running(); ++i) {
      const Fly& own = swarm[i].genes;
      swarm[i] = Judge({Ipox(own.permutation, leader.permutation, DrawLessons(learning, run)),
                        Mpx(own.stations, leader.stations, DrawLessons(learning, run))},
                       run);
      if (!swarm[i].fitness.valid()) swarm[i] = Judge(RandomFly(run), run);
    }
  }
}

void SmellSwap(Permutation& permutation, const Rules& rules, Random& random) {
  constexpr int kTries = 8;
  const int n = static_cast<int>(permutation.size());
  std::vector<int> position(rules.parts.size());
  for (int i = 0; i < n; ++i) position[permutation[i]] = i;
  std::vector<int> partners;
  for (int tries = 0; tries < kTries; ++tries) {
    const int first = random.Below(n - 1);
    int end = n;
    for (const int later : rules.parts[permutation[first]].before)
      end = std::min(end, position[later]);
    const auto before_first = [&](int part) { return position[part] < first; };
    for (int i = first + 1; i < end; ++i) {
      if (std::ranges::all_of(rules.parts[permutation[i]].after, before_first))
        partners.push_back(i);
    }
    if (partners.empty()) continue;
    std::swap(permutation[first], permutation[random.Pick(partners)]);
    return;
  }
}

Permutation Ipox(const Permutation& own, const Permutation& leader,
                 const std::vector<char>& learnt) {
  Permutation child = leader;
  auto next = own.begin();
  for (int& part : child) {
    if (learnt[part]) continue;
    while (learnt[*next]) ++next;
    part = *next++;
  }
  return child;
}

std::vector<int> Mpx(std::vector<int> own, const std::vector<int>& leader,
                     const std::vector<char>& learnt) {
  for (size_t part = 0; part < own.size(); ++part) {
    if (learnt[part]) own[part] = leader[part];
  }
  return own;
}

}  // namespace rejig::methods
