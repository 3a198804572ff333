#ifndef REJIG_ENGINE_BASE_REASONS_H_
#define REJIG_ENGINE_BASE_REASONS_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "absl/time/time.h"
#include "rejig/v1/reason.pb.h"

// The reasons that a refusal carries beside its text, for programs and for other languages.

namespace rejig {

using Reasons = std::vector<v1::Reason>;

// The fields of v1::Reason. MakeReason cuts each list to 20 entries.
struct ReasonValues {
  std::string product;
  std::vector<std::string> orders;
  std::vector<std::string> parts;
  std::vector<std::string> resources;
  std::string zone;
  std::optional<absl::Time> time;
  double needed = 0;
  double available = 0;
  double share = 0;
};

v1::Reason MakeReason(v1::ReasonKind kind, std::string text, const ReasonValues& values = {});

// The error, with one reason whose text is its message.
absl::Status WithReason(absl::Status error, v1::ReasonKind kind, const ReasonValues& values = {});

// The error, with those reasons.
absl::Status WithReasons(absl::Status error, const Reasons& reasons);

// FAILED_PRECONDITION, with the preface and then the texts of all the reasons.
absl::Status RefuseFor(const std::string& preface, const Reasons& reasons);

// The reasons attached to the status, which may be none.
Reasons ReasonsOf(const absl::Status& status);
Reasons ReasonsIn(const v1::ErrorDetails& details);

}  // namespace rejig

#endif  // REJIG_ENGINE_BASE_REASONS_H_
