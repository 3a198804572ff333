#include "server/replan/differences.h"

#include <algorithm>
#include <cstdlib>

namespace rejig {
namespace {

using schedule::Booking;
using schedule::Timetable;

Difference TimesApart(Millis a, Millis b) {
  if (a == b) return Difference::kNone;
  return std::abs(a - b) < schedule::kMinute ? Difference::kSlight : Difference::kNoticeable;
}

bool HaveSameHolders(const Timetable& a, const Booking& in_a, const Timetable& b,
                     const Booking& in_b) {
  return std::ranges::equal(a.HoldersOf(in_a), b.HoldersOf(in_b),
                            [&](int x, int y) { return (*a.resources)[x] == (*b.resources)[y]; });
}

Difference BookingsApart(const Timetable& shown, const Timetable& fresh, size_t index) {
  const Booking& old = shown.bookings[index];
  const Booking& now = fresh.bookings[index];
  const bool is_offered =
      index == 0 || old.state == v1::STEP_STATE_NEXT || now.state == v1::STEP_STATE_NEXT;
  if (old.step != now.step || !HaveSameHolders(shown, old, fresh, now)) {
    return is_offered ? Difference::kPressing : Difference::kNoticeable;
  }
  if (is_offered && old.state != now.state) return Difference::kPressing;
  const Difference times = std::max(TimesApart(old.start, now.start), TimesApart(old.end, now.end));
  if (old.reason == now.reason) return times;
  // For a later step, a wait of a few seconds comes and goes as times drift, and does not matter.
  const bool is_brief = !is_offered && now.timed() && old.impacted == now.impacted &&
                        std::max(old.idle, now.idle) < schedule::kMinute;
  return std::max(times, is_brief ? Difference::kSlight : Difference::kNoticeable);
}

}  // namespace

Difference DifferenceBetween(const Timetable& shown, const Timetable& fresh) {
  if (shown.started != fresh.started || shown.running_ends.size() != fresh.running_ends.size()) {
    return Difference::kPressing;
  }
  Difference most = TimesApart(shown.finish, fresh.finish);
  for (size_t i = 0; i < fresh.running_ends.size(); ++i) {
    most = std::max(most, TimesApart(shown.running_ends[i], fresh.running_ends[i]));
  }
  for (size_t i = 0; i < fresh.bookings.size() && most < Difference::kPressing; ++i) {
    most = std::max(most, BookingsApart(shown, fresh, i));
  }
  return most;
}

}  // namespace rejig
