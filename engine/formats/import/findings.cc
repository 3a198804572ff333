#include "engine/formats/import/findings.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/formats/reading_limits.h"
#include "engine/model/faults.h"
#include "engine/model/limits.h"

namespace rejig::sheets {

void Findings::Note(std::string place, std::string text) {
  import_.notes.push_back(MakeFault(std::move(place), std::move(text)));
}

void Findings::Warn(std::string place, std::string text) {
  constexpr size_t kMostWarnings = 200;
  const std::string sheet = place.substr(0, place.rfind(", row "));
  if (warned_.size() > kMostWarnings || !warned_.insert(sheet + text).second) return;
  if (warned_.size() > kMostWarnings) text = "too many warnings; the rest is not listed";
  import_.warnings.push_back(MakeFault(std::move(place), std::move(text)));
}

void Findings::Fault(std::string place, std::string cause) {
  if (!stopped_) stopped_ = !AddFault(std::move(place), std::move(cause), import_.faults);
}

void Findings::Stop(std::string place, std::string cause) {
  Fault(std::move(place), std::move(cause));
  stopped_ = true;
}

void Findings::Spend(size_t bytes) {
  // A tag and a length.
  spent_ += bytes + 2;
  if (spent_ > kMaxModelBytes && !stopped_) Stop("", TooLarge("the model"));
}

std::string Count(size_t count, absl::string_view noun) {
  return absl::StrCat(count, " ", noun, count == 1 ? "" : "s");
}

}  // namespace rejig::sheets
