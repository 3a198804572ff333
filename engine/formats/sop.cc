#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "engine/base/faults.h"
#include "engine/formats/graph_files.h"
#include "engine/formats/reading_limits.h"
#include "engine/formats/text.h"
#include "engine/product/limits.h"

namespace rejig {
namespace {

// Takes the next entry off the matrix. Empty at its end.
absl::string_view TakeEntry(absl::string_view& text) {
  size_t begin = 0;
  while (begin < text.size() && absl::ascii_isspace(text[begin])) ++begin;
  size_t end = begin;
  while (end < text.size() && !absl::ascii_isspace(text[end])) ++end;
  const absl::string_view entry = text.substr(begin, end - begin);
  if (entry.size() == 3 && absl::EqualsIgnoreCase(entry, "EOF")) return {};
  text.remove_prefix(end);
  return entry;
}

class SopReader {
 public:
  explicit SopReader(absl::string_view text) : rest_(text) {}

  ModelReading Read() && {
    reading_.cut_short =
        !((IsBare() ? MeasureBareMatrix() : ReadHeader() && FindMatrix()) && ReadMatrix());
    reading_.product.add_directions("+x");
    reading_.product.mutable_objective()->set_disruption(0);
    reading_.product.mutable_objective()->set_waiting(0);
    return std::move(reading_);
  }

 private:
  bool Stop(std::string place, std::string cause) {
    AddFault(std::move(place), std::move(cause), reading_.faults);
    return false;
  }

  // Many research codes keep the matrix alone, with or without its dimension in front.
  bool IsBare() const {
    absl::string_view text = rest_;
    double number = 0;
    return absl::SimpleAtod(TakeEntry(text), &number) && !absl::StrContains(rest_, ':') &&
           !absl::StrContains(rest_, '_');
  }

  int CountEntries() const {
    int entries = 0;
    for (absl::string_view text = rest_; !TakeEntry(text).empty();) ++entries;
    return entries;
  }

  bool MeasureBareMatrix() {
    const int entries = CountEntries();
    size_ = static_cast<int>(std::sqrt(entries));
    if (size_ > kMaxParts) return Stop("", "the matrix has " + TooManyParts("").cause());
    if (entries == size_ * size_) return true;
    return (entries == size_ * size_ + 1 && TakeEntry(rest_) == absl::StrCat(size_)) ||
           Stop("", absl::StrCat("there is no header, and ", entries,
                                 " entries make no square matrix"));
  }

  bool ReadHeader() {
    constexpr absl::string_view kSection = "EDGE_WEIGHT_SECTION";
    for (int number = 1; !rest_.empty(); ++number) {
      const absl::string_view from_here = rest_;
      const absl::string_view line = absl::StripAsciiWhitespace(TakeLine(rest_));
      if (absl::StartsWithIgnoreCase(line, kSection)) {
        rest_ = from_here.substr(line.data() - from_here.data() + kSection.size());
        rest_ = absl::StripPrefix(absl::StripLeadingAsciiWhitespace(rest_), ":");
        return size_ > 0 || Stop("", "DIMENSION is missing");
      }
      const size_t colon = line.find(':');
      if (colon == absl::string_view::npos) continue;
      if (!ReadSetting(absl::AsciiStrToUpper(absl::StripAsciiWhitespace(line.substr(0, colon))),
                       ValidUtf8(absl::StripAsciiWhitespace(line.substr(colon + 1))), number)) {
        return false;
      }
    }
    return Stop("", "EDGE_WEIGHT_SECTION is missing");
  }

  bool ReadSetting(const std::string& key, const std::string& value, int line) {
    const std::string place = absl::StrCat("line ", line);
    const auto require = [&](absl::string_view wanted) {
      return absl::EqualsIgnoreCase(value, wanted) ||
             Stop(place, absl::StrCat(key, " is ", Quoted(value), "; only ", wanted, " is read"));
    };
    if (key == "NAME") reading_.product.set_name(value);
    if (key == "COMMENT") reading_.product.set_description(value);
    if (key == "TYPE") return require("SOP");
    if (key == "EDGE_WEIGHT_TYPE") return require("EXPLICIT");
    if (key == "EDGE_WEIGHT_FORMAT") return require("FULL_MATRIX");
    if (key != "DIMENSION") return true;
    double size = 0;
    if (!absl::SimpleAtod(value, &size) || !(size >= 1) || size != std::trunc(size)) {
      return Stop(place, "DIMENSION should be a whole number from 1, not " + Quoted(value));
    }
    if (size > kMaxParts) return Stop(place, "DIMENSION is " + TooManyParts("").cause());
    size_ = static_cast<int>(size);
    return true;
  }

  // TSPLIB's own files repeat the dimension before the matrix; some others do not.
  bool FindMatrix() {
    int entries = CountEntries();
    absl::string_view after_first = rest_;
    if (TakeEntry(after_first) == absl::StrCat(size_)) {
      rest_ = after_first;
      --entries;
    }
    return entries == size_ * size_ ||
           Stop("EDGE_WEIGHT_SECTION", absl::StrCat("DIMENSION ", size_, " takes ", size_ * size_,
                                                    " entries, but there are ", entries));
  }

  bool ReadMatrix() {
    v1::Product& product = reading_.product;
    for (int node = 1; node <= size_; ++node) product.add_parts()->set_id(absl::StrCat(node));
    // A cost takes more room in a model than in the matrix.
    constexpr size_t kBytesBesideIds = 15;
    size_t model_bytes = 0;
    for (v1::Part& row : *product.mutable_parts()) {
      for (const v1::Part& column : product.parts()) {
        const absl::string_view entry = TakeEntry(rest_);
        double cost = 0;
        if (!absl::SimpleAtod(entry, &cost) || !std::isfinite(cost) || (cost < 0 && cost != -1)) {
          if (!AddFault(absl::StrCat("row ", row.id(), ", column ", column.id()),
                        "expected a cost or -1, found " + Quoted(ValidUtf8(entry)),
                        reading_.faults)) {
            return false;
          }
        } else if (cost == -1) {
          row.add_after(column.id());
          model_bytes += 2 + column.id().size();
        } else if (cost > 0 && &row != &column) {
          v1::Changeover& changeover = *product.add_changeovers();
          changeover.set_from(row.id());
          changeover.set_to(column.id());
          changeover.set_cost(cost);
          model_bytes += kBytesBesideIds + row.id().size() + column.id().size();
        }
      }
      if (model_bytes > kMaxModelBytes) return Stop("", TooLarge("as a model, the matrix"));
    }
    return true;
  }

  absl::string_view rest_;
  int size_ = 0;
  ModelReading reading_;
};

}  // namespace

ModelReading ParseSop(absl::string_view text) { return SopReader(text).Read(); }

}  // namespace rejig
