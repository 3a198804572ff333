#include <utility>

#include "engine/base/faults.h"
#include "engine/formats/model_file.h"
#include "engine/validation/validate.h"

namespace rejig {

std::vector<v1::Fault> AllFaults(const ModelReading& reading) {
  std::vector<v1::Fault> faults = reading.faults;
  if (reading.cut_short) return faults;
  for (v1::Fault& fault : FindFaults(reading.product)) faults.push_back(std::move(fault));
  return faults;
}

absl::StatusOr<std::shared_ptr<const Problem>> LoadProblem(const std::string& path) {
  ModelReading reading = ReadModel(path);
  if (!reading.faults.empty()) return FaultsToStatus(AllFaults(reading));
  return Problem::Compile(std::move(reading.product));
}

}  // namespace rejig
