#include "engine/formats/floor_file.h"

#include <utility>

#include "engine/base/faults.h"
#include "engine/base/status_macros.h"
#include "engine/formats/files.h"
#include "engine/formats/json.h"
#include "engine/formats/text.h"

namespace rejig {

absl::StatusOr<v1::FloorFile> ParseFloorFile(std::string text) {
  const std::string marked = MarkedEncoding(text);
  REJIG_ASSIGN_OR_RETURN(text, Decode(text, marked.empty() ? "UTF-8" : marked));
  v1::FloorFile floor;
  REJIG_RETURN_IF_ERROR(FaultsToStatus(ParseJson(text, floor).faults));
  return floor;
}

absl::StatusOr<v1::FloorFile> ReadFloorFile(const std::string& path) {
  REJIG_ASSIGN_OR_RETURN(std::string text, ReadFile(path));
  return ParseFloorFile(std::move(text));
}

}  // namespace rejig
