#include "clients/cli/framework/command.h"

#include "absl/strings/cord.h"

namespace rejig::cli {
namespace {

constexpr absl::string_view kUsageMark = "rejig.cli/usage";

}  // namespace

absl::Status UsageError(absl::string_view message) {
  absl::Status status = absl::InvalidArgumentError(message);
  status.SetPayload(kUsageMark, absl::Cord());
  return status;
}

bool IsUsageError(const absl::Status& status) { return status.GetPayload(kUsageMark).has_value(); }

std::vector<Registration>& Registry() {
  static std::vector<Registration> registry;
  return registry;
}

}  // namespace rejig::cli
