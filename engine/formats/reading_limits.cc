#include "engine/formats/reading_limits.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "engine/product/limits.h"

namespace rejig {

bool AddFault(std::string place, std::string cause, std::vector<v1::Fault>& faults) {
  if (faults.size() < kMaxFileFaults) {
    faults.push_back(MakeFault(std::move(place), std::move(cause)));
    return true;
  }
  if (faults.size() == kMaxFileFaults) {
    faults.push_back(MakeFault(std::move(place), "too many faults; the rest is not listed"));
  }
  return false;
}

v1::Fault TooManyParts(std::string place) {
  return MakeFault(std::move(place), absl::StrCat("more than the limit of ", kMaxParts, " parts"));
}

std::string TooLarge(const std::string& what) {
  return absl::StrCat(what, " is larger than the limit of ", kMaxModelBytes >> 20, " MiB");
}

}  // namespace rejig
