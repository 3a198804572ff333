#include "server/floor/input.h"

#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "engine/product/limits.h"

namespace rejig {
namespace {

absl::Status CheckLength(absl::string_view field, const std::string& text, size_t limit) {
  if (text.size() <= limit) return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrCat(field, ": ", text.size(), " bytes are past the limit of ", limit));
}

}  // namespace

absl::Status CheckId(absl::string_view field, const std::string& id) {
  if (id.empty()) return absl::InvalidArgumentError(absl::StrCat(field, ": it is required"));
  return CheckLength(field, id, 256);
}

absl::Status CheckText(absl::string_view field, const std::string& text) {
  return CheckLength(field, text, 4096);
}

absl::Status CheckQuantity(absl::string_view field, double quantity) {
  if (quantity >= 0 && quantity <= kMaxQuantity) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat(field, ": it must be from 0 to a billion"));
}

absl::Status CheckTime(absl::string_view field, const google::protobuf::Timestamp& time) {
  constexpr int64_t kYear9000 = 221'845'392'000;
  if (time.seconds() >= 0 && time.seconds() < kYear9000 && time.nanos() >= 0 &&
      time.nanos() < 1'000'000'000) {
    return absl::OkStatus();
  }
  return absl::InvalidArgumentError(
      absl::StrCat(field, ": it is not a time between 1970 and 9000"));
}

std::string EtagOf(int64_t revision) { return revision == 0 ? "" : absl::StrCat(revision); }

absl::Status CheckEtag(const std::string& etag, int64_t revision) {
  if (etag.empty() || etag == EtagOf(revision)) return absl::OkStatus();
  return absl::AbortedError(absl::StrCat("it has changed since it was read: the etag is ",
                                         Quoted(EtagOf(revision)), ", not ", Quoted(etag)));
}

}  // namespace rejig
