#include <algorithm>
#include <map>
#include <utility>

#include "engine/base/status_macros.h"
#include "engine/base/times.h"
#include "engine/instance/instance.h"
#include "engine/model/admission.h"
#include "engine/parameters/method_settings.h"
#include "engine/planner/planner.h"
#include "engine/schedule/routing.h"
#include "server/floor/facts.h"
#include "server/floor/presence.h"
#include "server/floor/readiness.h"
#include "server/floor/steps.h"
#include "server/simulation/free_hands.h"
#include "server/simulation/policy.h"

namespace rejig::simulation {
namespace {

// The rule takes a step that changes tool or direction only if its path is longer by this many
// times the change.
constexpr Millis kChangeWeight = 30;

// What a dispatcher has on paper about a product.
struct Paper {
  // The product with `weightedOnly` set, so that cost alone ranks, as in the literature.
  std::shared_ptr<const Problem> weighted;
  schedule::Routing routing;
  // The best sequence for a floor where everything works.
  Sequence printed;
};

struct Pick {
  Millis rank = 0;
  v1::StartStepRequest request;
};

Sequence UnstartedOf(const Problem& problem, const v1::Plan& plan) {
  Sequence sequence;
  for (const schedule::Booking& booking : schedule::TimetableOf(problem, plan).bookings) {
    sequence.push_back(booking.step);
  }
  return sequence;
}

// The first choice that `accepts` takes, trying the preferred one first.
template <typename Accepts>
std::optional<int> FirstOf(std::vector<int> choices, int preferred, Accepts accepts) {
  std::ranges::stable_partition(choices, [&](int choice) { return choice == preferred; });
  const auto found = std::ranges::find_if(choices, accepts);
  return found == choices.end() ? std::nullopt : std::optional(*found);
}

class Dispatcher : public Foreman {
 public:
  Dispatcher(Policy policy, int64_t evaluations, uint64_t seed)
      : policy_(policy), options_{.budget = {.evaluations = evaluations}, .seed = seed} {}

  absl::Status Learn(v1::Product product) {
    constexpr int64_t kPrintingEvaluations = 10'000'000;
    Paper& paper = papers_[product.id()];
    if (policy_ == Policy::kImpactFactor) {
      *product.mutable_objective() = ObjectiveOf(product);
      product.mutable_objective()->set_weighted_only(true);
    }
    REJIG_ASSIGN_OR_RETURN(paper.weighted, Problem::Compile(std::move(product)));
    paper.routing = schedule::ReadRouting(*paper.weighted, /*base_part_binds=*/true);
    if (policy_ == Policy::kRule) {
      for (int part = 0; part < paper.weighted->size(); ++part)
        paper.printed.push_back(MakeStep(part));
      return absl::OkStatus();
    }
    REJIG_ASSIGN_OR_RETURN(
        const Outcome best,
        Solve(*paper.weighted, {}, {.budget = {.evaluations = kPrintingEvaluations}}));
    paper.printed = UnstartedOf(*paper.weighted, best.plan);
    return absl::OkStatus();
  }

  std::vector<v1::StartStepRequest> Choose(const Plant::View& view) override {
    FreeHands hands(view, /*soon=*/false);
    for (const OrderRecord* order : ByRank(view.floor, view.floor.live_orders())) {
      const int most = std::max(1, PaperOf(*order).routing.max_parallel_steps);
      if (order->running_size() >= most) continue;
      for (Pick& pick : PicksFor(view, *order, hands, /*soon=*/false)) {
        const v1::StartStepRequest& start = pick.request;
        const StepCommand command{
            .order_id = start.order_id(),
            .wish = {start.part_id(), start.direction(), start.tool(), start.station_id()},
            .holders = {start.resource_ids().begin(), start.resource_ids().end()},
            .now = view.now};
        if (StartStep(view.floor, command).ok()) return {std::move(pick.request)};
      }
    }
    return {};
  }

  absl::Time NextChance(const Plant::View& view) override {
    absl::Time next = absl::InfiniteFuture();
    const auto consider = [&](absl::Time time) {
      next = time > view.now ? std::min(next, time) : next;
    };
    for (const std::string& id : view.floor.live_orders()) {
      const OrderRecord& order = view.floor.orders().at(id);
      const schedule::Routing& routing = PaperOf(order).routing;
      consider(TimeOf(order.order().release_time()));
      for (const auto& [child, cured] : order.finished_sub_assemblies()) consider(TimeOf(cured));
      for (const StepRecord& done : order.done()) {
        const int part = routing.problem->FindPart(done.step().part_id());
        for (const int later : routing.operations[part].before) {
          consider(TimeOf(done.step().finish_time()) +
                   absl::Milliseconds(schedule::LagAfter(*routing.problem, part, later)));
        }
      }
    }
    for (const auto& [id, record] : view.floor.resources()) {
      if (IsReportedAway(&record)) continue;
      consider(WhereaboutsOf(&record, view.now).back.value_or(view.now));
      for (const v1::Maintenance& span : record.resource().calendar().maintenance()) {
        consider(TimeOf(span.end_time()));
      }
    }
    return next;
  }

  // What it would choose once the running steps have ended, if nothing else changed.
  std::optional<StepId> Shown(const Plant::View& view, const std::string& station_id) override {
    FreeHands hands(view, /*soon=*/true);
    for (const OrderRecord* order : ByRank(view.floor, view.floor.VisitorsOf(station_id))) {
      const std::vector<Pick> picks = PicksFor(view, *order, hands, /*soon=*/true);
      if (!picks.empty()) return StepId(order->order().id(), picks[0].request.part_id());
    }
    return std::nullopt;
  }

 private:
  static std::vector<const OrderRecord*> ByRank(const Floor& floor,
                                                const absl::btree_set<std::string>& ids) {
    std::vector<const OrderRecord*> orders;
    for (const std::string& id : ids) orders.push_back(&floor.orders().at(id));
    std::ranges::sort(orders, [](const auto* a, const auto* b) { return RanksBefore(*a, *b); });
    return orders;
  }

  const Paper& PaperOf(const OrderRecord& order) const {
    return papers_.at(order.order().product_id());
  }

  // Searches afresh, with no warm start and no return times: a resource is simply up or down.
  const Sequence& SolveCold(const Plant::View& view, const OrderRecord& order) {
    const Paper& paper = PaperOf(order);
    Situation situation{.station_id = order.order().station_id()};
    std::vector<std::string> down;
    for (const auto& [id, record] : view.floor.resources()) {
      if (!view.floor.CouldUse(order, id)) continue;
      const auto& skills = record.resource().skills();
      situation.resources[id] = {.down = IsReportedAway(&record),
                                 .skills = {skills.begin(), skills.end()}};
      if (IsReportedAway(&record)) down.push_back(id);
    }
    auto& [known_down, sequence] =
        solved_.try_emplace(order.order().id(), std::vector<std::string>(), paper.printed)
            .first->second;
    if (std::exchange(known_down, down) == down) return sequence;
    for (const auto* steps : {&order.done(), &order.running()}) {
      for (const StepRecord& step : *steps) situation.done.push_back(FittingOf(step.step()));
    }
    const absl::StatusOr<Outcome> cold = Solve(*paper.weighted, situation, options_);
    if (cold.ok()) sequence = UnstartedOf(*paper.weighted, cold->plan);
    return sequence;
  }

  // The steps that seem able to start, best first.
  std::vector<Pick> PicksFor(const Plant::View& view, const OrderRecord& order, FreeHands& hands,
                             bool soon) {
    if (TimeOf(order.order().release_time()) > view.now) return {};
    const Paper& paper = PaperOf(order);
    const Problem& problem = *paper.weighted;
    std::vector<char> started(problem.size());
    for (const StepRecord& step : order.done())
      started[problem.FindPart(step.step().part_id())] = 1;
    std::vector<char> placed = started;
    for (const StepRecord& step : order.running())
      started[problem.FindPart(step.step().part_id())] = 1;
    if (soon) placed = started;
    const Step latest = LatestStep(problem, order);
    std::vector<Pick> picks;
    for (const Step wish :
         policy_ == Policy::kImpactFactor ? SolveCold(view, order) : paper.printed) {
      if (started[wish.part]) continue;
      const bool is_ready =
          std::ranges::all_of(paper.routing.operations[wish.part].after,
                              [&](schedule::Link link) { return placed[link.part] != 0; }) &&
          (soon || FindHindrances(view.floor, order, wish.part, view.now).empty());
      const Step preferred =
          policy_ == Policy::kRule
              ? Step{wish.part, latest.part == kNone ? int16_t{kNone} : latest.direction,
                     latest.tool, latest.station}
              : wish;
      if (is_ready) AddPick(order, preferred, latest, started, hands, picks);
      if (policy_ == Policy::kFixed || policy_ == Policy::kImpactFactor) break;
    }
    if (policy_ == Policy::kRule) std::ranges::stable_sort(picks, {}, &Pick::rank);
    return picks;
  }

  // Any policy may take another tool or station where its own is away, as an assembler would.
  void AddPick(const OrderRecord& order, Step preferred, Step latest,
               const std::vector<char>& started, FreeHands& hands, std::vector<Pick>& picks) const {
    const Paper& paper = PaperOf(order);
    const Problem& problem = *paper.weighted;
    const Vocabulary& names = problem.vocabulary();
    const int part = preferred.part;
    const v1::Part& source = problem.product().parts(part);
    const Millis work = paper.routing.operations[part].work;
    std::vector<int> clear;
    for (const Path& path : problem.rules().parts[part].paths) {
      if (path.IsClear([&](int other) { return started[other] != 0; })) {
        clear.push_back(path.direction);
      }
    }
    std::ranges::stable_sort(clear, {}, [&](int choice) {
      return std::ranges::find(source.directions(), names.directions[choice]) -
             source.directions().begin();
    });
    const auto direction = FirstOf(clear, preferred.direction, [](int /*any*/) { return true; });
    const auto tool = FirstOf(problem.facts(part).tools, preferred.tool, [&](int choice) {
      return choice == kNone || hands.IsFree(order, names.tools[choice], work);
    });
    const auto station = FirstOf(problem.facts(part).stations, preferred.station, [&](int choice) {
      return hands.IsFree(
          order, names.stations.size() > 0 ? names.stations[choice] : order.order().station_id(),
          work);
    });
    const auto holders =
        direction && tool && station ? hands.Staff(order, source, work) : std::nullopt;
    if (!holders) return;
    const Step step = MakeStep(part, *direction, *tool, *station);
    const Fitting fitting = FittingOf(problem, step);
    Pick& pick = picks.emplace_back();
    pick.rank = kChangeWeight * schedule::ChangeTime(problem.product(), latest, step) -
                paper.routing.operations[part].path;
    pick.request.set_order_id(order.order().id());
    pick.request.set_part_id(fitting.part_id);
    pick.request.set_direction(fitting.direction);
    pick.request.set_tool(fitting.tool);
    pick.request.set_station_id(fitting.station_id);
    pick.request.mutable_resource_ids()->Add(holders->begin(), holders->end());
  }

  const Policy policy_;
  const SolveOptions options_;
  // By product.
  std::map<std::string, Paper> papers_;
  // By order: what was down at its last search, and what that found.
  std::map<std::string, std::pair<std::vector<std::string>, Sequence>> solved_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Foreman>> Dispatch(Policy policy, const v1::FloorFile& floor,
                                                  int64_t evaluations, uint64_t seed) {
  auto dispatcher = std::make_unique<Dispatcher>(policy, evaluations, seed);
  for (const v1::Product& product : floor.products())
    REJIG_RETURN_IF_ERROR(dispatcher->Learn(product));
  return dispatcher;
}

}  // namespace rejig::simulation
