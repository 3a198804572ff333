#include "engine/methods/fruit_fly.h"

#include <algorithm>
#include <utility>

#include "engine/instance/choices.h"

namespace rejig::methods {
namespace {

struct Fly {
  Order order;
  // By part, so that a station stays with a part that can be fitted there.
  std::vector<int> stations;
};

Scored<Fly> Judge(Fly fly, Trial& trial) {
  Sequence wishes;
  wishes.reserve(fly.order.size());
  for (const int part : fly.order) {
    wishes.push_back(MakeStep(part, kNone, kNone, fly.stations[part]));
  }
  const Fitness fitness = trial.ScoreOrReject(fly.order, wishes);
  return {std::move(fly), fitness};
}

Fly RandomFly(Trial& trial) {
  Fly fly{trial.Mend(trial.RandomOrder()), std::vector<int>(trial.rules().parts.size())};
  for (const int part : fly.order) {
    fly.stations[part] = trial.random().Pick(trial.instance().stations(part));
  }
  return fly;
}

Fly WarmFly(const Order& order, const Instance& instance) {
  Fly fly{order, std::vector<int>(instance.problem().size())};
  for (const Step step : ChooseSteps(instance, order)) fly.stations[step.part] = step.station;
  return fly;
}

// By part: whether it is learnt from the leader. Neither kind is left empty.
std::vector<char> DrawLessons(double learning, Trial& trial) {
  const Order& parts = trial.rules().left;
  std::vector<char> learnt(trial.rules().parts.size());
  int count = 0;
  for (const int part : parts) {
    if (!trial.random().Chance(learning)) continue;
    learnt[part] = 1;
    ++count;
  }
  if (count == 0 || count == trial.size()) learnt[trial.random().Pick(parts)] ^= 1;
  return learnt;
}

// The fly breeds a sub-swarm by smell, and by vision the best of them takes its place.
void SmellAndLook(Scored<Fly>& fly, int sub_swarm, Trial& trial) {
  const Fly parent = fly.genes;
  for (int i = 0; i < sub_swarm && trial.running(); ++i) {
    Fly child = parent;
    SmellSwap(child.order, trial.rules(), trial.random());
    Scored<Fly> judged = Judge(std::move(child), trial);
    if (judged.fitness <= fly.fitness) fly = std::move(judged);
  }
}

}  // namespace

void RunFruitFly(const MethodSettings& settings, Trial& trial) {
  const int size = settings.Whole("population");
  const int generations = settings.Whole("generations");
  const int sub_swarm = settings.Whole("sub-swarm");
  const double learning = settings.Real("learning");

  std::vector<Scored<Fly>> swarm;
  for (int i = 0; i < size && trial.running(); ++i) {
    const std::optional<Order> warm = trial.WarmFounder(i, size);
    swarm.push_back(Judge(warm ? WarmFly(*warm, trial.instance()) : RandomFly(trial), trial));
  }
  for (int generation = 0; generation < generations && trial.running(); ++generation) {
    for (int i = 0; i < size && trial.running(); ++i) SmellAndLook(swarm[i], sub_swarm, trial);

    // All others learn from the best. A fly that then breaks a rule gives way to a new one.
    KeepBest(swarm, size);
    const Fly& leader = swarm.front().genes;
    for (int i = 1; i < size && trial.running(); ++i) {
      const Fly& own = swarm[i].genes;
      swarm[i] = Judge({Ipox(own.order, leader.order, DrawLessons(learning, trial)),
                        Mpx(own.stations, leader.stations, DrawLessons(learning, trial))},
                       trial);
      if (!swarm[i].fitness.valid()) swarm[i] = Judge(RandomFly(trial), trial);
    }
  }
}

void SmellSwap(Order& order, const Rules& rules, Random& random) {
  constexpr int kTries = 8;
  const int n = static_cast<int>(order.size());
  std::vector<int> position(rules.parts.size());
  for (int i = 0; i < n; ++i) position[order[i]] = i;
  std::vector<int> partners;
  for (int tries = 0; tries < kTries; ++tries) {
    const int first = random.Below(n - 1);
    int end = n;
    for (const int later : rules.parts[order[first]].before) end = std::min(end, position[later]);
    const auto before_first = [&](int part) { return position[part] < first; };
    for (int i = first + 1; i < end; ++i) {
      if (std::ranges::all_of(rules.parts[order[i]].after, before_first)) partners.push_back(i);
    }
    if (partners.empty()) continue;
    std::swap(order[first], order[random.Pick(partners)]);
    return;
  }
}

Order Ipox(const Order& own, const Order& leader, const std::vector<char>& learnt) {
  Order child = leader;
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
