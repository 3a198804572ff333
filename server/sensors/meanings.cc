#include "server/sensors/meanings.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "engine/base/faults.h"
#include "engine/base/status_macros.h"

namespace rejig::sensors {
namespace {

std::optional<double> NumberIn(absl::string_view text) {
  double number = 0;
  return absl::SimpleAtod(text, &number) && std::isfinite(number) ? std::optional(number)
                                                                  : std::nullopt;
}

}  // namespace

absl::Status Meanings::ReadRange(Entry& entry) {
  constexpr double kEndless = std::numeric_limits<double>::infinity();
  absl::string_view text = entry.text;
  std::optional<double> least = -kEndless;
  std::optional<double> most = kEndless;
  if (const bool below = absl::ConsumePrefix(&text, "<");
      below || absl::ConsumePrefix(&text, ">")) {
    const bool included = absl::ConsumePrefix(&text, "=");
    std::optional<double>& bound = below ? most : least;
    bound = NumberIn(text);
    if (bound && !included) bound = std::nextafter(*bound, below ? -kEndless : kEndless);
  } else {
    const std::pair<absl::string_view, absl::string_view> ends =
        absl::StrSplit(text, absl::MaxSplits("..", 1));
    least = NumberIn(ends.first);
    most = NumberIn(ends.second);
    // Text such as "Starting..." is a word, not a range.
    if (!least) return absl::OkStatus();
  }
  if (!least || !most || *least > *most)
    return absl::InvalidArgumentError(Quoted(entry.text) + " is not a range such as <5.5 or 4..6");
  entry.kind = Kind::kRange;
  entry.least = *least;
  entry.most = *most;
  return absl::OkStatus();
}

absl::Status Meanings::Add(v1::Availability availability, absl::string_view list) {
  for (absl::string_view text : absl::StrSplit(list, ',')) {
    text = absl::StripAsciiWhitespace(text);
    if (text.empty()) return absl::InvalidArgumentError("a value is missing beside a comma");
    Entry entry{availability, text == "*" ? Kind::kRest : Kind::kValue, std::string(text)};
    if (text[0] == '<' || text[0] == '>' || absl::StrContains(text, ".."))
      REJIG_RETURN_IF_ERROR(ReadRange(entry));
    for (const Entry& other : entries_) {
      // Much of the world writes 5.5 as 5,5, so "<5,5" is more likely a slip than two entries.
      if (&other == &entries_.back() && other.kind == Kind::kRange &&
          absl::ascii_isdigit(text[0]) && absl::StrContains(list, other.text + "," + entry.text))
        return absl::InvalidArgumentError(
            "write a fraction with a point, or a space after the comma");
      if (other.kind == entry.kind && other.availability != availability &&
          (other.text == text || (entry.kind == Kind::kValue && other.Matches(text))))
        return absl::InvalidArgumentError(Quoted(text) + " has another meaning already");
    }
    entries_.push_back(std::move(entry));
  }
  return absl::OkStatus();
}

bool Meanings::Entry::Matches(absl::string_view value) const {
  const std::optional<double> number = NumberIn(value);
  if (kind == Kind::kRange) return number && least <= *number && *number <= most;
  return kind == Kind::kRest || absl::EqualsIgnoreCase(value, text) ||
         (number && number == NumberIn(text));
}

std::optional<v1::Availability> Meanings::Of(absl::string_view value) const {
  value = absl::StripAsciiWhitespace(value);
  for (const Kind kind : {Kind::kValue, Kind::kRange, Kind::kRest}) {
    // The lack of a value is not "any other value".
    if (kind == Kind::kRest && value == "null") return v1::AVAILABILITY_UNKNOWN;
    for (const Entry& entry : entries_) {
      if (entry.kind == kind && entry.Matches(value)) return entry.availability;
    }
  }
  return std::nullopt;
}

bool Meanings::Has(v1::Availability availability) const {
  return std::ranges::count(entries_, availability, &Entry::availability) > 0;
}

bool Meanings::has_ranges() const {
  return std::ranges::count(entries_, Kind::kRange, &Entry::kind) > 0;
}

}  // namespace rejig::sensors
