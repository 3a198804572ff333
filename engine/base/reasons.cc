#include "engine/base/reasons.h"

#include <algorithm>
#include <utility>

#include "absl/strings/cord.h"
#include "absl/strings/str_join.h"
#include "engine/base/times.h"

namespace rejig {
namespace {

constexpr char kReasonsPayload[] = "type.googleapis.com/rejig.v1.ErrorDetails";

void CopyFirstIds(const std::vector<std::string>& ids,
                  google::protobuf::RepeatedPtrField<std::string>& copy) {
  constexpr ptrdiff_t kMostIds = 20;
  copy.Add(ids.begin(), ids.begin() + std::min(kMostIds, std::ssize(ids)));
}

}  // namespace

v1::Reason MakeReason(v1::ReasonKind kind, std::string text, const ReasonValues& values) {
  v1::Reason reason;
  reason.set_kind(kind);
  reason.set_text(std::move(text));
  reason.set_product_id(values.product);
  CopyFirstIds(values.orders, *reason.mutable_order_ids());
  CopyFirstIds(values.parts, *reason.mutable_part_ids());
  CopyFirstIds(values.resources, *reason.mutable_resource_ids());
  reason.set_zone(values.zone);
  if (values.time) *reason.mutable_time() = StampOf(*values.time);
  reason.set_needed(values.needed);
  reason.set_available(values.available);
  reason.set_share(values.share);
  return reason;
}

absl::Status WithReason(absl::Status error, v1::ReasonKind kind, const ReasonValues& values) {
  v1::Reason reason = MakeReason(kind, std::string(error.message()), values);
  return WithReasons(std::move(error), {std::move(reason)});
}

absl::Status WithReasons(absl::Status error, const Reasons& reasons) {
  if (reasons.empty()) return error;
  v1::ErrorDetails details;
  for (const v1::Reason& reason : reasons) details.add_details()->PackFrom(reason);
  // From a view, as clang cannot link to the constructor for strings in an Abseil that GCC has
  // built.
  error.SetPayload(kReasonsPayload, absl::Cord(absl::string_view(details.SerializeAsString())));
  return error;
}

absl::Status RefuseFor(const std::string& preface, const Reasons& reasons) {
  const auto add_text = [](std::string* out, const v1::Reason& reason) { *out += reason.text(); };
  return WithReasons(
      absl::FailedPreconditionError(preface + absl::StrJoin(reasons, "; ", add_text)), reasons);
}

Reasons ReasonsOf(const absl::Status& status) {
  v1::ErrorDetails details;
  details.ParseFromString(std::string(status.GetPayload(kReasonsPayload).value_or(absl::Cord())));
  return ReasonsIn(details);
}

Reasons ReasonsIn(const v1::ErrorDetails& details) {
  Reasons reasons;
  for (const google::protobuf::Any& detail : details.details()) {
    if (!detail.UnpackTo(&reasons.emplace_back())) reasons.pop_back();
  }
  return reasons;
}

}  // namespace rejig
