#include "engine/schedule/justifier.h"

#include <algorithm>
#include <functional>

namespace rejig::schedule {

Justifier::Justifier(const Shop& shop) : shop_(shop) {
  for (int pool = 0; pool < std::ssize(shop.pools()); ++pool) {
    const int64_t size = shop.SizeOfPool(pool);
    Timeline& timeline = empty_pools_.emplace_back(size);
    if (pool >= shop.resources()->size()) continue;
    for (Span away{0, shop.now()};
         (away = shop.attendance().NextAway(pool, away.until)).until < kNever;) {
      timeline.Take({-away.until, -away.from}, size);
    }
  }
}

void Justifier::Justify(const Builder& builder, StepList& list) {
  const auto booking_of = [&](const ListedStep& listed) -> const Booking& {
    return builder.BookingOf(shop_.units()[listed.unit], listed.step.part);
  };
  pools_ = empty_pools_;
  deadlines_.assign(shop_.tasks().size(), kNever);
  clocks_.assign(shop_.units().size(), kNever);
  order_.clear();
  for (int i = 0; i < std::ssize(list.steps) && booking_of(list.steps[i]).timed(); ++i) {
    order_.emplace_back(booking_of(list.steps[i]).end, i);
  }
  std::ranges::sort(order_, std::greater<>());

  for (auto& [time, position] : order_) {
    const ListedStep& listed = list.steps[position];
    const Unit& unit = shop_.units()[listed.unit];
    const Operation& operation = unit.routing->operations[listed.step.part];
    const Booking& booking = booking_of(listed);
    const Millis length = booking.end - booking.start;
    const Millis finish = builder.FinishOf(listed.unit);
    Millis end = std::min({finish < kNever ? finish - operation.cure : booking.end,
                           deadlines_[unit.first_task + listed.step.part], clocks_[listed.unit]});
    auto takes = DemandOf(shop_, unit, listed.step, length).takes;
    for (int i = 0; i < booking.holder_count; ++i) {
      const int holder = builder.holders()[booking.first_holder + i];
      if (shop_.CapacityOf(holder) > 0) takes.push_back({holder, 1});
    }
    for (Millis tried = kNever; tried != end && end > booking.end && length > 0;) {
      tried = end;
      for (const Share share : takes)
        end = -pools_[share.pool].FirstFit(-end, length, share.amount);
    }
    // The rough treatment of calendars, stock and holds must not make a step earlier than it was.
    end = std::max(end, booking.end);
    time = end - length;
    for (const Share share : takes) pools_[share.pool].Take({-end, -time}, share.amount);
    if (unit.routing->serial()) clocks_[listed.unit] = time;
    for (const Link link : operation.after) {
      Millis& deadline = deadlines_[unit.first_task + link.part];
      deadline = std::min(deadline, time - link.lag);
    }
  }

  std::ranges::sort(order_);
  shifted_.clear();
  for (const auto& [time, position] : order_) {
    shifted_.push_back({list.steps[position].unit, list.steps[position].step});
  }
  std::ranges::copy(shifted_, list.steps.begin());
}

}  // namespace rejig::schedule
