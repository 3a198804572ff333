#include "server/history/waiting.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "engine/schedule/routing.h"
#include "server/floor/floor.h"
#include "server/history/past_floor.h"

namespace rejig::history {
namespace {

using Ids = std::vector<std::string>;

using schedule::RoundedDown;

// Goes through one unit's time, from one change to the next.
class UnitWalk {
 public:
  UnitWalk(const OrderHistory& order, PastFloor& floor)
      : order_(order), product_(order.problem->product()), floor_(floor) {
    for (const v1::Hold& hold : product_.holds()) holds_.push_back(SpanOfHold(order, hold));
    for (const StepRecord& done : order.record.done())
      done_at_[done.step().part_id()] = RoundedDown(done.step().finish_time());
  }

  void Count(Span period, UnitTimes& times) {
    const v1::Order& order = order_.record.order();
    const Millis from = std::max(
        {period.from, RoundedDown(order.create_time()), RoundedDown(order.release_time())});
    const std::string part_after = PartAfter(period.until);
    auto next = order_.spells.begin();
    for (now_ = {from, period.until}; now_.time < period.until; now_ = {now_.until, period.until}) {
      for (; next != order_.spells.end() && !now_.IsBefore(next->span.from); ++next)
        running_.push_back(&*next);
      std::erase_if(running_, [&](const Spell* spell) { return !now_.IsIn(spell->span); });
      if (now_.IsIn(order_.closed)) continue;
      const std::optional<Blame> blame =
          !running_.empty()
              ? WhyStopped()
              : WhyNotStarted(next != order_.spells.end() ? next->part_id : part_after);
      (blame ? times.waiting[*blame] : times.working) += now_.until - now_.time;
    }
  }

 private:
  // The first part that was begun from `time` on, or else the one that is planned next.
  std::string PartAfter(Millis time) const {
    std::pair<Millis, std::string> first{schedule::kNever, order_.next_part_id};
    for (const auto* steps :
         {&order_.record.done(), &order_.record.running(), &order_.record.paused()}) {
      for (const StepRecord& record : *steps) {
        const v1::Step& step = record.step();
        const Millis start =
            RoundedDown(step.has_start_time() ? step.start_time() : step.finish_time());
        if (start >= time) first = std::min(first, {start, step.part_id()});
      }
    }
    return first.second;
  }

  // Unset if one of the running steps goes on.
  std::optional<Blame> WhyStopped() {
    blames_.clear();
    for (const Spell* spell : running_) {
      const size_t before = blames_.size();
      for (const std::string& id : spell->claims) {
        // A step that was completed before its people were due back was finished in their own time.
        const Span absence = floor_.AbsenceAt(id, now_);
        if (absence.until > absence.from &&
            (!spell->completes || spell->span.until >= absence.until))
          blames_.emplace_back(v1::WAITING_CAUSE_OFF_SHIFT, "");
        if (floor_.HasFailed(id, now_)) blames_.emplace_back(v1::WAITING_CAUSE_DOWN, id);
      }
      if (blames_.size() == before) return std::nullopt;
    }
    return std::ranges::min(blames_);
  }

  Blame WhyNotStarted(const std::string& part_id) {
    blames_ = {{v1::WAITING_CAUSE_NOT_STARTED, ""}};
    const auto held_part = order_.held_parts.find(part_id);
    if (now_.IsIn(order_.held) ||
        (held_part != order_.held_parts.end() && now_.IsIn(held_part->second))) {
      blames_.emplace_back(v1::WAITING_CAUSE_HELD, "");
    }
    const auto& finished = order_.record.finished_sub_assemblies();
    for (const std::string& id : order_.record.order().after_order_ids()) {
      if (!finished.contains(id) || now_.IsBefore(RoundedDown(finished.at(id))))
        blames_.emplace_back(v1::WAITING_CAUSE_SUB_ASSEMBLY, "");
    }
    if (const int part = order_.problem->FindPart(part_id); part != kNone) {
      BlameCuring(part);
      BlameResources(part);
    }
    return std::ranges::min(blames_);
  }

  void BlameCuring(int part) {
    for (const int earlier : order_.problem->rules().parts[part].after) {
      const auto done = done_at_.find(product_.parts(earlier).id());
      const Millis lag = schedule::LagAfter(*order_.problem, earlier, part);
      if (done != done_at_.end() && now_.IsIn(Span{done->second, done->second + lag}))
        blames_.emplace_back(v1::WAITING_CAUSE_CURING, "");
    }
  }

  void BlameResources(int index) {
    const v1::Part& part = product_.parts(index);
    for (const std::string& need : part.needs()) {
      const Ids& holders = floor_.HoldersOf(need);
      Require(holders.empty() ? Ids{need} : holders,
              holders.empty() ? 1 : std::ranges::count(part.needs(), need), need);
    }
    if (!part.tools().empty())
      Require({part.tools().begin(), part.tools().end()}, 1, part.tools(0));
    for (const v1::Hold& hold : product_.holds()) {
      if (hold.from() == part.id()) Require({hold.resource_id()}, 1, hold.resource_id());
    }
    const Names& named = order_.problem->vocabulary().stations;
    const Ids stations = named.size() > 0 ? named.Of(order_.problem->facts(index).stations)
                                          : Ids{order_.record.order().station_id()};
    Require(stations, 1, stations[0], std::max(1, product_.max_parallel_steps()));
    for (const auto& [id, quantity] : part.consumes()) {
      if (floor_.IsShort(id, quantity, now_) || floor_.IsDown(id, now_))
        blames_.emplace_back(v1::WAITING_CAUSE_STOCK, id);
    }
  }

  // Adds a blame unless `count` of the candidates were free. Queueing is blamed on `name`.
  void Require(const Ids& candidates, int64_t count, const std::string& name,
               int usual_capacity = 0) {
    Blame blame{v1::WAITING_CAUSE_OFF_SHIFT, ""};
    for (const std::string& id : candidates) {
      if (const Span absence = floor_.AbsenceAt(id, now_); absence.until > absence.from) continue;
      if (floor_.IsDown(id, now_)) {
        blame = {v1::WAITING_CAUSE_DOWN, id};
      } else if (!Holds(id) && floor_.IsTaken(id, usual_capacity, now_)) {
        if (blame.first != v1::WAITING_CAUSE_DOWN) blame = {v1::WAITING_CAUSE_TAKEN, name};
      } else if (--count == 0) {
        return;
      }
    }
    blames_.push_back(std::move(blame));
  }

  bool Holds(const std::string& id) {
    for (int i = 0; i < product_.holds_size(); ++i) {
      if (product_.holds(i).resource_id() == id && now_.IsIn(holds_[i])) return true;
    }
    return false;
  }

  const OrderHistory& order_;
  const v1::Product& product_;
  PastFloor& floor_;
  // Indexed like the product's holds.
  std::vector<Span> holds_;
  std::map<std::string, Millis> done_at_;

  Moment now_;
  std::vector<const Spell*> running_;
  std::vector<Blame> blames_;
};

}  // namespace

UnitTimes CountUnitTimes(const Chronicle& chronicle, Span period) {
  PastFloor floor(chronicle);
  UnitTimes times;
  for (const auto& [id, order] : chronicle.orders) {
    if (order.problem) UnitWalk(order, floor).Count(period, times);
  }
  return times;
}

}  // namespace rejig::history
