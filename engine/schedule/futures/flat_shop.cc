#include "engine/schedule/futures/flat_shop.h"

#include <algorithm>
#include <string>
#include <utility>

#include "engine/base/random.h"

namespace rejig::futures {
namespace {

using schedule::Shop;

uint64_t KeyOf(const std::string& id) {
  uint64_t key = 0;
  for (const unsigned char byte : id) key = Scramble(key + byte);
  return key;
}

void AddPools(FlatShop& flat) {
  // The size of a pool that is not contended.
  constexpr int64_t kPlenty = int64_t{1} << 24;
  const Shop& shop = flat.shop;
  for (int index = 0; index < std::ssize(shop.pools()); ++index) {
    const int64_t size = shop.SizeOfPool(index);
    FlatPool& pool =
        flat.pools.emplace_back(FlatPool{size > 0 || shop.IsStock(index) ? size : kPlenty});
    if (index >= flat.resource_count) continue;
    pool.key = KeyOf(shop.NameOfPool(index));
    const schedule::ResourceFacts* facts = shop.FactsOf(index);
    flat.attendance.Add({.declared = facts != nullptr ? facts->declared : v1::Resource()});
    if (facts == nullptr) continue;
    if (!facts->lost_skill) pool.reliability = facts->reliability;
    if (!facts->outages.empty()) pool.outage = facts->outages[0];
    if (facts->down) pool.outage = {std::min(facts->down_since, shop.now()), kNever};
  }
}

void AddCrews(FlatShop& flat) {
  const Shop& shop = flat.shop;
  const schedule::Suppliers suppliers = shop.suppliers();
  for (schedule::Crew crew : shop.crews()) {
    for (const int skill : crew.skills) {
      if (skill >= std::ssize(flat.skills)) flat.skills.resize(skill + 1);
      for (const std::string& id : suppliers.holders(shop.NameOfSkill(skill))) {
        const int holder = shop.resources()->Find(id);
        std::vector<int>& held = flat.pools[holder].skills;
        if (std::ranges::count(held, skill) == 0) held.push_back(skill);
        if (std::ranges::count(crew.holders, holder) == 0) crew.holders.push_back(holder);
      }
    }
    crew.qualified.clear();
    for (const int holder : crew.holders) {
      for (const int skill : crew.skills) {
        crew.qualified.push_back(
            static_cast<char>(std::ranges::count(flat.pools[holder].skills, skill)));
      }
    }
    crew.uniform = std::ranges::count(crew.qualified, 0) == 0;
    flat.crews.push_back(std::move(crew));
  }
}

FlatStep Flatten(const Shop& shop, int index, Step choice) {
  const schedule::Unit& unit = shop.units()[index];
  const Problem& problem = unit.problem();
  const schedule::Operation& operation = unit.routing->operations[choice.part];
  const schedule::Task& task = shop.tasks()[unit.first_task + choice.part];
  if (!problem.facts(choice.part).takes_tool()) choice.tool = kNone;
  FlatStep step{.unit = index,
                .choice = choice,
                .work = task.work,
                .cure = operation.cure,
                .tools = choice.tool == kNone ? ~uint64_t{0} : 0,
                .directions = BitOf(choice.direction),
                .crew = operation.crew,
                .leaders = task.held ? 1 : 0};
  for (const int tool : problem.facts(choice.part).tools) step.tools |= BitOf(tool);
  for (const Path& path : problem.rules().parts[choice.part].paths) {
    if (path.obstructors.empty()) step.directions |= BitOf(path.direction);
  }
  for (const int need : operation.needs) step.takes.push_back({need, 1});
  if (std::ranges::count(operation.needs, unit.StationOf(choice)) == 0) {
    step.takes.push_back({unit.StationOf(choice), 1});
  }
  for (const Share zone : operation.zones)
    step.takes.push_back({unit.first_zone + zone.pool, zone.amount});
  if (task.paused) return step;
  // A material has to be there, as well as enough of it.
  for (const Share material : operation.consumes) step.takes.push_back({material.pool, 0});
  for (const auto [material, amount] : operation.consumes) {
    if (shop.StockOf(material) == kNone) continue;
    step.takes.push_back({shop.StockOf(material), amount});
    ++step.stocks;
  }
  return step;
}

void LinkSteps(const FlatUnit& own, FlatShop& flat) {
  const schedule::Unit& unit = *own.source;
  const schedule::Task* tasks = &flat.shop.tasks()[unit.first_task];
  std::vector<int> index_of(unit.problem().size(), kNone);
  for (int i = own.first; i < own.end; ++i) index_of[flat.steps[i].choice.part] = i;
  const auto link = [&](int part, int later, Millis lag) {
    FlatStep& follower = flat.steps[later];
    if (tasks[follower.choice.part].started) return;
    if (index_of[part] == kNone) {
      follower.not_before = std::max(follower.not_before, tasks[part].end + lag);
    } else {
      flat.steps[index_of[part]].followers.push_back({later, lag});
      ++follower.leaders;
    }
  };
  for (int i = own.first; i < own.end; ++i) {
    const Step choice = flat.steps[i].choice;
    for (const Link after : unit.routing->operations[choice.part].after)
      link(after.part, i, after.lag);
    for (const int other : schedule::ObstructorsOf(unit.problem(), choice)) {
      if (index_of[other] > i) link(choice.part, index_of[other], 0);
    }
    for (const std::vector<int>& group : unit.problem().rules().parts[choice.part].located_by) {
      if (std::ranges::any_of(group, [&](int other) { return index_of[other] > i; })) continue;
      for (const int other : group) link(other, i, 0);
      break;
    }
  }
}

void AddStepUnderWay(int unit, const schedule::RunningStep& running,
                     schedule::Attendance& attendance, FlatShop& flat) {
  const Shop& shop = flat.shop;
  StepUnderWay& step = flat.under_way.emplace_back(
      StepUnderWay{.index = static_cast<int>(flat.steps.size()),
                   .end = shop.tasks()[shop.units()[unit].first_task + running.step.part].end});
  flat.steps.emplace_back(Flatten(shop, unit, running.step)).work = running.work;
  for (const std::string& id : running.claims) {
    const schedule::ResourceFacts* facts =
        shop.FactsOf(step.resources.emplace_back(shop.resources()->Find(id)));
    if (facts != nullptr && !facts->failures.empty() && facts->failures.back().until > shop.now()) {
      step.stopped_by.push_back(step.resources.back());
    }
  }
  step.worked = attendance.TimeWorked(step.resources, {running.since, shop.now()});
}

static_assert(kKindsOfRule == 3, "FlatShop turns each rule into links between steps");

void AddUnit(int index, const Sequence& sequence, schedule::Attendance& attendance,
             FlatShop& flat) {
  const Shop& shop = flat.shop;
  const schedule::Unit& unit = shop.units()[index];
  const v1::Product& product = unit.problem().product();
  const v1::Objective weights = ObjectiveOf(product);
  const auto minutes = [&](double seconds, double price) {
    return static_cast<float>(seconds / 60 +
                              price / (weights.waiting() > 0 ? weights.waiting() : 1));
  };
  FlatUnit own{.source = &unit,
               .first = static_cast<int>(flat.steps.size()),
               .cured = shop.now(),
               .station = unit.routing->stations.empty() ? unit.station : kNone,
               .tool_change = minutes(product.tool_change_seconds(), weights.tool_change()),
               .direction_change = minutes(product.direction_change_seconds(),
                                           weights.direction_change() + weights.setup_change()),
               .key = KeyOf(unit.state->order.id())};
  for (const schedule::StartedStep& done : unit.state->done) {
    own.cured = std::max(own.cured, shop.tasks()[unit.first_task + done.step.part].end +
                                        unit.routing->operations[done.step.part].cure);
  }
  for (const schedule::RunningStep& running : unit.state->running)
    AddStepUnderWay(index, running, attendance, flat);
  for (const Step choice : sequence)
    own.work += flat.steps.emplace_back(Flatten(shop, index, choice)).work;
  own.end = static_cast<int>(flat.steps.size());
  LinkSteps(flat.units.emplace_back(own), flat);
}

}  // namespace

FlatShop::FlatShop(const Shop& shop, const std::vector<Sequence>& sequences)
    : shop(shop),
      attendance(shop.now()),
      resource_count(shop.resources()->size()),
      first_zone_pool(shop.units()[0].first_zone) {
  AddPools(*this);
  AddCrews(*this);
  schedule::Attendance with_failures = shop.attendance();
  steps.reserve(shop.tasks().size());
  for (int unit = 0; unit < std::ssize(sequences); ++unit)
    AddUnit(unit, sequences[unit], with_failures, *this);
  AssignGates(*this);
}

int FlatShop::OnlyToolOf(const FlatStep& step) const {
  const schedule::Unit& unit = *units[step.unit].source;
  const bool has_choice = unit.problem().facts(step.choice.part).tools.size() > 1;
  return step.choice.tool == kNone || has_choice ? kNone : unit.routing->tools[step.choice.tool];
}

}  // namespace rejig::futures
