#include "engine/schedule/working_hours.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"

namespace rejig::schedule {
namespace {

constexpr int kMinutesPerDay = 24 * 60;

}  // namespace

std::optional<int> MinuteOfDay(absl::string_view text) {
  const size_t colon = text.find(':');
  int hours = 0;
  int minutes = 0;
  if (colon > 2 || text.size() != colon + 3 || !absl::SimpleAtoi(text.substr(0, colon), &hours) ||
      !absl::SimpleAtoi(text.substr(colon + 1), &minutes) || hours < 0 || minutes < 0 ||
      minutes > 59 || hours * 60 + minutes > kMinutesPerDay) {
    return std::nullopt;
  }
  return hours * 60 + minutes;
}

// The name is screened first, because Abseil would also open a path, or "localtime", which differs
// from one machine to the next.
std::optional<absl::TimeZone> FindTimeZone(const std::string& name) {
  const auto allowed = [](char c) {
    return absl::ascii_isalnum(c) || c == '/' || c == '_' || c == '-' || c == '+';
  };
  absl::TimeZone zone;
  const bool found = !name.empty() && name.size() < 64 && absl::ascii_isupper(name[0]) &&
                     std::ranges::all_of(name, allowed) && absl::LoadTimeZone(name, &zone);
  return found ? std::optional(zone) : std::nullopt;
}

WorkingHours::WorkingHours(const v1::Calendar& calendar, Millis since)
    : zone_(FindTimeZone(calendar.time_zone()).value_or(absl::UTCTimeZone())),
      shifts_(Read(calendar.shifts())),
      breaks_(Read(calendar.breaks())),
      unrolled_until_(since) {}

std::vector<WorkingHours::Weekly> WorkingHours::Read(
    const google::protobuf::RepeatedPtrField<v1::WeeklySpan>& spans) {
  std::vector<Weekly> read;
  for (const v1::WeeklySpan& span : spans) {
    int days = span.days().empty() ? ~0 : 0;
    for (const int day : span.days()) days |= 1 << (day - v1::WEEKDAY_MONDAY);
    const int start = *MinuteOfDay(span.start());
    const int end = *MinuteOfDay(span.end());
    read.push_back({days, start, end > start ? end : end + kMinutesPerDay});
  }
  return read;
}

void WorkingHours::Look(Millis time) {
  while (FirstAfter(off_, time).until >= unrolled_until_ &&
         unrolled_until_ <= time + kYearOfWeeks) {
    UnrollAnotherWeek();
  }
  asked_from_ = time;
  answer_ = FirstAfter(off_, time);
  if (answer_.until >= unrolled_until_) answer_.until = kNever;
}

void WorkingHours::UnrollAnotherWeek() {
  const Span week{unrolled_until_, unrolled_until_ + 7 * kDay};
  std::vector<Span> off = Unroll(breaks_, week);
  if (!shifts_.empty()) {
    Millis off_since = week.from;
    for (const Span shift : Unroll(shifts_, week)) {
      off.push_back({off_since, shift.from});
      off_since = shift.until;
    }
    off.push_back({off_since, week.until});
  }
  // The last span of the week before may go on into this one.
  if (!off_.empty()) {
    off.push_back(off_.back());
    off_.pop_back();
  }
  Merge(off);
  off_.insert(off_.end(), off.begin(), off.end());
  unrolled_until_ = week.until;
}

std::vector<Span> WorkingHours::Unroll(const std::vector<Weekly>& spans, Span within) const {
  const auto day_of = [&](Millis time) {
    return absl::ToCivilDay(absl::FromUnixMillis(time), zone_);
  };
  std::vector<Span> unrolled;
  const absl::CivilDay last = day_of(within.until);
  for (absl::CivilDay day = day_of(within.from) - 1; day <= last; ++day) {
    // A wall-clock time that a change of the clocks skips falls on the change. One that comes twice
    // falls on its first turn.
    const auto at = [&](int minute) {
      const absl::Time time = absl::FromCivil(absl::CivilMinute(day) + minute, zone_);
      return std::clamp(absl::ToUnixMillis(time), within.from, within.until);
    };
    for (const Weekly& span : spans) {
      if ((span.days >> static_cast<int>(absl::GetWeekday(day)) & 1) == 0) continue;
      unrolled.push_back({at(span.start_minute), at(span.end_minute)});
    }
  }
  Merge(unrolled);
  return unrolled;
}

}  // namespace rejig::schedule
