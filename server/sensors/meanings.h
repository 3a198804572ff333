#ifndef REJIG_SERVER_SENSORS_MEANINGS_H_
#define REJIG_SERVER_SENSORS_MEANINGS_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "rejig/v1/resource_status.pb.h"

namespace rejig::sensors {

// Which of a sensor's values mean up, down and unknown.
class Meanings {
 public:
  // A list with commas between: words and numbers, bounds such as <5.5 or >=3, ranges such as 4..6,
  // and * for whatever no other entry matches.
  absl::Status Add(v1::Availability availability, absl::string_view list);

  // Words match in any case. A listed value wins over a range, and of two ranges the first. Unset
  // if nothing matches.
  std::optional<v1::Availability> Of(absl::string_view value) const;

  bool Has(v1::Availability availability) const;
  // Whether the sensor measures a quantity, and so hardly ever repeats a value.
  bool has_ranges() const;

 private:
  // The kinds are tried from first to last.
  enum class Kind { kValue, kRange, kRest };

  struct Entry {
    v1::Availability availability;
    Kind kind;
    std::string text;
    // Both ends belong to the range.
    double least = 0;
    double most = 0;

    bool Matches(absl::string_view value) const;
  };

  static absl::Status ReadRange(Entry& entry);

  std::vector<Entry> entries_;
};

}  // namespace rejig::sensors

#endif  // REJIG_SERVER_SENSORS_MEANINGS_H_
