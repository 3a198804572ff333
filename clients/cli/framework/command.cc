#include "clients/cli/framework/command.h"

#include "absl/strings/cord.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"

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

absl::Status InFile(absl::string_view path, const absl::Status& status) {
  if (status.ok()) return status;
  const std::string lines = absl::StrReplaceAll(status.message(), {{"\n", "\n  "}});
  return {status.code(), absl::StrCat(path, lines == status.message() ? ": " : ":\n  ", lines)};
}

std::vector<Registration>& Registry() {
  static std::vector<Registration> registry;
  return registry;
}

}  // namespace rejig::cli
