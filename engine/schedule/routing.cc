#include "engine/schedule/routing.h"

#include <algorithm>
#include <ranges>

namespace rejig::schedule {
namespace {

void ReadLinks(const Problem& problem, int base, Routing& routing) {
  for (int part = 0; part < problem.size(); ++part) {
    std::vector<Link>& links = routing.operations[part].after;
    for (const int earlier : problem.rules().parts[part].after) {
      links.push_back({earlier, LagAfter(problem, earlier, part)});
    }
    if (links.empty() && base != kNone && part != base) links.push_back({base, 0});
    for (const Link link : links) routing.operations[link.part].before.push_back(part);
  }
}

void MeasurePaths(const Problem& problem, int base, Routing& routing) {
  std::vector<int> order = SortedByPrecedence(problem.rules());
  std::ranges::stable_partition(order, [&](int part) { return part == base; });
  for (const int part : order | std::views::reverse) {
    Operation& operation = routing.operations[part];
    operation.path = operation.work + std::max(operation.path, operation.cure);
    for (const Link link : operation.after) {
      Millis& path = routing.operations[link.part].path;
      path = std::max(path, link.lag + operation.path);
    }
  }
}

bool PricesSequence(const Problem& problem) {
  return !problem.prices().UsesOnly(kTerms<Disruption, ResourceImpact, Waiting>) ||
         problem.vocabulary().stations.size() > 0;
}

}  // namespace

Millis LagAfter(const Problem& problem, int earlier, int later) {
  const v1::Part& first = problem.product().parts(earlier);
  const v1::Part& second = problem.product().parts(later);
  if (first.cure_seconds() == 0 && second.lag_seconds().empty()) return 0;
  // A hold also makes one of its parts precede the other, but not wait for it to cure.
  if (!problem.product().holds().empty() && std::ranges::count(second.after(), first.id()) == 0) {
    return 0;
  }
  const auto lag = second.lag_seconds().find(first.id());
  return MillisOf(
      std::max(first.cure_seconds(), lag != second.lag_seconds().end() ? lag->second : 0));
}

Routing ReadRouting(const Problem& problem, bool base_part_binds) {
  const v1::Product& product = problem.product();
  const v1::Objective weights = ObjectiveOf(product);
  Routing routing{
      .problem = &problem,
      .operations = std::vector<Operation>(problem.size()),
      .max_parallel_steps = std::max(1, product.max_parallel_steps()),
      .has_change_times = product.tool_change_seconds() + product.direction_change_seconds() > 0,
      .prices_sequence = PricesSequence(problem),
      .weighted_only = weights.weighted_only(),
      .waiting_weight = weights.waiting() / kMinute,
      .lateness_weight = weights.lateness() / kMinute};
  for (const auto& [zone, room] : product.zones()) routing.zones.push_back(zone);
  std::ranges::sort(routing.zones);
  for (int part = 0; part < problem.size(); ++part) {
    const v1::Part& source = product.parts(part);
    Operation& operation = routing.operations[part];
    operation.work = MillisOf(source.duration_seconds());
    operation.cure = MillisOf(source.cure_seconds());
    for (const auto& [zone, room] : source.zones()) {
      const auto place = std::ranges::lower_bound(routing.zones, zone) - routing.zones.begin();
      if (room > 0) operation.zones.push_back({static_cast<int>(place), room});
    }
    std::ranges::sort(operation.zones, {}, &Share::pool);
  }
  const int base = base_part_binds ? problem.base_part() : kNone;
  ReadLinks(problem, base, routing);
  MeasurePaths(problem, base, routing);
  return routing;
}

}  // namespace rejig::schedule
