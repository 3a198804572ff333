#include "engine/planner/packed_seed.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <vector>

#include "engine/packing/packer.h"
#include "engine/schedule/diary.h"

namespace rejig {
namespace {

using schedule::Booking;
using schedule::kNever;
using schedule::Shop;
using schedule::Span;
using schedule::Timetable;

// The packer's share of the budget, where the finish is all that counts and where it is not.
constexpr double kShareIfOnlyFinishCounts = 0.95;
constexpr double kShareOtherwise = 0.5;
// The period is the greatest common divisor of the steps' times, unless a mean step would then last
// more periods than this. In that case it lasts a quarter as many, and times are rounded.
constexpr int kMostPeriodsOfMeanStep = 48;

bool PackerUnderstands(const Shop& shop, const Timetable& start) {
  const schedule::Unit& unit = shop.units()[0];
  const schedule::Routing& routing = *unit.routing;
  const auto has_stock = [&](schedule::Share share) { return shop.StockOf(share.pool) != kNone; };
  return !routing.serial() && !routing.has_change_times && routing.holds.empty() &&
         !unit.problem().rules().has_groups && unit.pinned == kNone && start.finish < kNever &&
         !shop.attendance().has_hours() &&
         std::ranges::none_of(
             routing.operations,
             [&](const schedule::Operation& operation) {
               return operation.crew != kNone || std::ranges::any_of(operation.consumes, has_stock);
             });
}

// Turns the unit's steps into a packing::Project, numbering them as the timetable lists them.
class ProjectWriter {
 public:
  // The `fixed` steps keep their times.
  ProjectWriter(const Shop& shop, const std::vector<Booking>& fixed,
                const std::vector<Booking>& open)
      : shop_(shop),
        unit_(shop.units()[0]),
        open_(open),
        diary_(shop),
        numbers_(unit_.problem().size(), kNone) {
    for (const schedule::Task& task : shop.tasks()) {
      ends_.push_back(task.end);
      not_before_.push_back(std::max(task.not_before, unit_.opens));
    }
    for (const Booking& booking : fixed) {
      diary_.Book(DemandOf(shop, unit_, booking.step, booking.end - booking.start),
                  {booking.start, booking.end});
      ends_[booking.step.part] = booking.end;
      for (const int other : schedule::ObstructorsOf(unit_.problem(), booking.step)) {
        not_before_[other] = std::max(not_before_[other], booking.end);
      }
    }
    for (int i = 0; i < std::ssize(open); ++i) numbers_[open[i].step.part] = i;
    ChoosePeriod();
  }

  // Returns nullopt if the project would not fit the packer's limits.
  std::optional<packing::Project> Write() && {
    project_.tasks.resize(open_.size());
    int64_t opening = 0;
    int64_t length = 0;
    for (int i = 0; i < std::ssize(open_); ++i) {
      if (!AddTask(i)) return std::nullopt;
      const packing::Task& task = project_.tasks[i];
      opening = std::max<int64_t>(opening, task.head);
      length += task.length + task.tail;
      for (const packing::Link link : task.after) length += link.lag;
    }
    for (const packing::Pool& pool : project_.pools)
      opening = std::max(opening, std::ssize(pool.free));
    if (opening + length > packing::kMostPeriods) return std::nullopt;
    return std::move(project_);
  }

 private:
  void ChoosePeriod() {
    Millis work = 0;
    for (const Booking& booking : open_) {
      const schedule::Operation& operation = unit_.routing->operations[booking.step.part];
      work += booking.end - booking.start;
      period_ = std::gcd(std::gcd(period_, booking.end - booking.start), operation.cure);
      for (const schedule::Link link : operation.after) period_ = std::gcd(period_, link.lag);
    }
    const Millis finest = work / std::ssize(open_) / kMostPeriodsOfMeanStep;
    if (period_ < finest) period_ = 4 * finest;
    period_ = std::max(period_, 1 + work / (packing::kMostPeriods * 2 / 3));
  }

  // Rounded up.
  int Periods(Millis time) const {
    return static_cast<int>(
        std::clamp<Millis>((time + period_ - 1) / period_, 0, packing::kMostPeriods + 1));
  }

  bool AddTask(int number) {
    const Booking& booking = open_[number];
    const schedule::Operation& operation = unit_.routing->operations[booking.step.part];
    packing::Task& task = project_.tasks[number];
    const Millis work = booking.end - booking.start;
    task.length = std::max(Periods(work - period_ / 2), work > 0 ? 1 : 0);
    task.tail = Periods(operation.cure);
    Millis head = not_before_[booking.step.part];
    for (const schedule::Link link : operation.after) {
      if (numbers_[link.part] == kNone) {
        head = std::max(head, ends_[link.part] + link.lag);
      } else {
        task.after.push_back({numbers_[link.part], Periods(link.lag)});
      }
    }
    task.head = Periods(head - shop_.now());
    for (const int other : schedule::ObstructorsOf(unit_.problem(), booking.step)) {
      if (numbers_[other] > number) project_.tasks[numbers_[other]].after.push_back({number, 0});
    }
    const schedule::Demand demand = DemandOf(shop_, unit_, booking.step, work);
    auto takes = demand.takes;
    for (const int resource : demand.resources) {
      const bool is_away = !shop_.attendance().IsAlwaysThere(resource);
      if (is_away && shop_.CapacityOf(resource) == 0) takes.push_back({resource, 1});
    }
    for (const schedule::Share share : takes) {
      const int64_t size = shop_.SizeOfPool(share.pool);
      if (size > packing::kMostPoolSize && IsAmple(share.pool)) continue;
      if (size > packing::kMostPoolSize) return false;
      task.takes.push_back({PoolFor(share.pool), static_cast<int>(share.amount)});
    }
    return true;
  }

  // Whether the pool is large enough for all the steps at once.
  bool IsAmple(int pool) {
    const auto [entry, added] = ample_.try_emplace(pool);
    int64_t taken = 0;
    for (size_t i = 0; added && i < open_.size(); ++i) {
      for (const schedule::Share share : DemandOf(shop_, unit_, open_[i].step, 0).takes) {
        taken += share.pool == pool ? share.amount : 0;
      }
    }
    if (added) entry->second = taken <= shop_.SizeOfPool(pool);
    return entry->second;
  }

  int PoolFor(int index) {
    const auto [entry, added] = pools_.try_emplace(index, pools_.size());
    if (!added) return entry->second;
    const int64_t size = shop_.SizeOfPool(index);
    // A resource with no capacity becomes a pool only so that its outages count.
    packing::Pool& pool = project_.pools.emplace_back(
        packing::Pool{size > 0 ? static_cast<int>(size) : packing::kMostPoolSize});
    const auto limit = [&](Span span, int free) {
      const int until = Periods(span.until - shop_.now());
      if (std::ssize(pool.free) < until) pool.free.resize(until, pool.size);
      for (Millis i = std::max<Millis>(0, span.from - shop_.now()) / period_; i < until; ++i) {
        pool.free[i] = std::min<int>(pool.free[i], free);
      }
    };
    for (int amount = 1; amount <= size; ++amount) {
      for (Span span{0, shop_.now()};
           span.until < kNever &&
           (span = diary_.pool(index).FirstShortage(span.until, amount)).from < kNever;) {
        limit(span, amount - 1);
      }
    }
    const Millis last_end = std::ranges::max(open_, {}, &Booking::end).end;
    for (Span away{0, shop_.now()};
         index < shop_.resources()->size() &&
         (away = shop_.attendance().NextAway(index, away.until)).from < last_end;) {
      limit(away, 0);
    }
    return entry->second;
  }

  const Shop& shop_;
  const schedule::Unit& unit_;
  const std::vector<Booking>& open_;
  schedule::Diary diary_;
  // By part.
  std::vector<int> numbers_;
  std::vector<Millis> ends_;
  std::vector<Millis> not_before_;
  Millis period_ = 0;
  // Both are keyed by the shop's pool number.
  std::map<int, int> pools_;
  std::map<int, bool> ample_;
  packing::Project project_;
};

}  // namespace

std::optional<schedule::Evolution> PackLoneUnit(const Shop& shop, const Timetable& start,
                                                const FloorSearch& search) {
  if (shop.units().size() != 1 || !PackerUnderstands(shop, start)) return std::nullopt;
  std::vector<Booking> fixed;
  std::vector<Booking> open;
  for (const Booking& booking : start.bookings) {
    (search.keeps_next_steps && booking.state == v1::STEP_STATE_NEXT ? fixed : open)
        .push_back(booking);
  }
  const auto project = open.empty() ? std::nullopt : ProjectWriter(shop, fixed, open).Write();
  if (!project) return std::nullopt;
  const double share =
      shop.units()[0].routing->prices_sequence ? kShareOtherwise : kShareIfOnlyFinishCounts;
  const packing::Packed packed =
      packing::Pack(*project, {.budget = ShareOf(search.budget, share),
                               .seed = search.seed,
                               .threads = search.threads,
                               .crossover = search.ingredients.crossover,
                               .justification = search.ingredients.justification});
  std::vector<int> order(open.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int task) { return packed.starts[task]; });
  schedule::Evolution result{.evaluations = packed.evaluations, .children = packed.children};
  for (const Booking& booking : fixed) result.best.list.steps.push_back({0, booking.step});
  for (const int task : order) result.best.list.steps.push_back({0, open[task].step});
  return result;
}

}  // namespace rejig
