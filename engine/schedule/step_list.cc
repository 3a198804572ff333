#include "engine/schedule/step_list.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

namespace rejig::schedule {

ListWriter::ListWriter(const Shop& shop) : shop_(shop) {
  list_.steps.reserve(shop.steps_left());
  list_.holders.resize(shop.holder_count(), kNone);
}

void ListWriter::KeepHolders(const Timetable& earlier, const Booking& booking, ListedStep& listed) {
  const Unit& unit = shop_.units()[listed.unit];
  const Operation& operation = unit.routing->operations[listed.step.part];
  if (operation.crew != kNone) {
    const Crew& crew = shop_.crews()[operation.crew];
    if (booking.holder_count != crew.size()) return;
    if (std::exchange(names_, earlier.resources.get()) != names_) {
      numbers_.clear();
      for (int i = 0; i < names_->size(); ++i) {
        numbers_.push_back(shop_.resources()->Find((*names_)[i]));
      }
    }
    for (int place = 0; place < crew.size(); ++place) {
      const int holder = numbers_[earlier.HoldersOf(booking)[place]];
      const auto position = std::ranges::find(crew.holders, holder) - crew.holders.begin();
      if (position == std::ssize(crew.holders) || !crew.qualified[position * crew.size() + place] ||
          std::ranges::count(operation.needs, holder) > 0) {
        return;
      }
      list_.holders[unit.first_holder + operation.first_holder + place] = holder;
    }
  }
  listed.keep_holders_until = booking.start;
}

void ListWriter::Add(int unit, const Sequence& sequence, const Timetable* earlier,
                     bool keeps_holders) {
  const Unit& own = shop_.units()[unit];
  std::vector<const Booking*> by_part(earlier != nullptr ? own.problem().size() : 0);
  std::vector<Millis> turns;
  for (size_t i = 0; earlier != nullptr && i < earlier->bookings.size(); ++i) {
    const Booking& booking = earlier->bookings[i];
    if (!booking.timed() || shop_.tasks()[own.first_task + booking.step.part].started) continue;
    by_part[booking.step.part] = &booking;
    turns.push_back(booking.start);
  }
  // Steps that had no time follow straight on.
  Millis turn = turns.empty() ? kNever : turns.back();
  for (size_t i = 0; i < sequence.size(); ++i) {
    ListedStep& listed = list_.steps.emplace_back(ListedStep{unit, sequence[i]});
    if (!own.problem().facts(listed.step.part).takes_tool()) listed.step.tool = kNone;
    if (i >= turns.size() && turn < kNever) {
      turn += shop_.tasks()[own.first_task + listed.step.part].work;
    }
    turns_.push_back(i < turns.size() ? turns[i] : turn);
    if (keeps_holders && earlier != nullptr && by_part[listed.step.part] != nullptr) {
      KeepHolders(*earlier, *by_part[listed.step.part], listed);
    }
  }
}

StepList ListWriter::Finish() && {
  std::vector<std::pair<Millis, int>> order;
  order.reserve(turns_.size());
  for (const Millis turn : turns_) order.emplace_back(turn, static_cast<int>(order.size()));
  std::ranges::sort(order);
  std::vector<ListedStep> sorted;
  sorted.reserve(order.size());
  for (const auto& [turn, index] : order) sorted.push_back(list_.steps[index]);
  list_.steps = std::move(sorted);
  return std::move(list_);
}

static_assert(kKindsOfRule == 3, "Legalizer counts what each step lacks");

Legalizer::Legalizer(const Shop& shop) : shop_(shop), links_(shop.tasks().size()) {
  for (const Task& task : shop.tasks()) started_.push_back(static_cast<char>(task.started));
  for (const Unit& unit : shop.units()) {
    for (const int part : unit.left) {
      for (const int later : unit.routing->operations[part].before) {
        ++links_[unit.first_task + later];
      }
    }
  }
}

bool Legalizer::IsFree(const ListedStep& listed) const {
  const Unit& unit = shop_.units()[listed.unit];
  const char* placed = &placed_[unit.first_task];
  if (missing_[unit.first_task + listed.step.part] > 0) return false;
  if (unit.pinned != kNone && unit.pinned != listed.step.part && !placed[unit.pinned]) return false;
  const Rules& rules = unit.problem().rules();
  return !rules.has_groups ||
         rules.parts[listed.step.part].IsLocated([&](int other) { return placed[other]; });
}

void Legalizer::Release(const ListedStep& listed, const std::vector<ListedStep>& steps) {
  const Unit& unit = shop_.units()[listed.unit];
  const Rules& rules = unit.problem().rules();
  legal_.push_back(listed);
  placed_[unit.first_task + listed.step.part] = 1;
  const auto reconsider = [&](int part) {
    int& position = put_off_at_[unit.first_task + part];
    if (position == kNone || !IsFree(steps[position])) return;
    freed_.push_back(std::exchange(position, kNone));
    std::ranges::push_heap(freed_, std::greater<>());
  };
  const auto unblock = [&](int part) {
    if (--missing_[unit.first_task + part] == 0) reconsider(part);
  };
  std::ranges::for_each(unit.routing->operations[listed.step.part].before, unblock);
  if (rules.has_obstructions) {
    std::ranges::for_each(ObstructorsOf(unit.problem(), listed.step), unblock);
  }
  if (rules.has_groups) {
    std::ranges::for_each(rules.parts[listed.step.part].locates, reconsider, &Mention::part);
  }
  if (listed.step.part == unit.pinned) std::ranges::for_each(unit.left, reconsider);
}

bool Legalizer::Legalize(std::vector<ListedStep>& steps) {
  for (int index = 0; index < std::ssize(shop_.units()); ++index) {
    const int pinned = shop_.units()[index].pinned;
    if (pinned == kNone) continue;
    const auto first = std::ranges::find(steps, index, &ListedStep::unit);
    const auto pin = std::find_if(first, steps.end(), [&](const ListedStep& listed) {
      return listed.unit == index && listed.step.part == pinned;
    });
    std::rotate(first, pin, pin + 1);
  }
  missing_ = links_;
  placed_ = started_;
  put_off_at_.assign(links_.size(), kNone);
  for (const ListedStep& listed : steps) {
    const Unit& unit = shop_.units()[listed.unit];
    if (!unit.problem().rules().has_obstructions) continue;
    for (const int other : ObstructorsOf(unit.problem(), listed.step)) {
      if (started_[unit.first_task + other]) return false;
      ++missing_[unit.first_task + other];
    }
  }
  legal_.clear();
  for (int position = 0; position < std::ssize(steps); ++position) {
    const ListedStep& listed = steps[position];
    if (!IsFree(listed)) {
      put_off_at_[shop_.units()[listed.unit].first_task + listed.step.part] = position;
      continue;
    }
    Release(listed, steps);
    while (!freed_.empty()) {
      std::ranges::pop_heap(freed_, std::greater<>());
      const int next = freed_.back();
      freed_.pop_back();
      Release(steps[next], steps);
    }
  }
  if (legal_.size() < steps.size()) return false;
  steps.swap(legal_);
  return true;
}

}  // namespace rejig::schedule
