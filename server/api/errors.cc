#include "server/api/errors.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "engine/formats/text.h"

namespace rejig::api {
namespace {

constexpr size_t kMostFieldsNamed = 20;
// Leaves room for the other trailers within the 8 KiB that clients take.
constexpr size_t kTrailerBytes = 7400;

v1::ReasonKind KindOfCode(absl::StatusCode code) {
  switch (code) {
    case absl::StatusCode::kInvalidArgument:
      return v1::REASON_KIND_INVALID_FIELD;
    case absl::StatusCode::kUnauthenticated:
      return v1::REASON_KIND_NO_VALID_TOKEN;
    case absl::StatusCode::kPermissionDenied:
      return v1::REASON_KIND_NOT_ALLOWED;
    case absl::StatusCode::kResourceExhausted:
      return v1::REASON_KIND_PAST_LIMIT;
    case absl::StatusCode::kUnavailable:
      return v1::REASON_KIND_UNAVAILABLE;
    case absl::StatusCode::kAborted:
      return v1::REASON_KIND_STALE_ETAG;
    default:
      return v1::REASON_KIND_OTHER;
  }
}

// A message may quote bytes of a request, which a string field cannot hold.
std::string TextOrNothing(absl::string_view text) { return IsUtf8(text) ? std::string(text) : ""; }

// Every complaint about a field is a line "place: cause", and a place has no spaces.
Reasons FieldsBlamedIn(absl::string_view message) {
  Reasons reasons;
  for (const absl::string_view line : absl::StrSplit(message, '\n')) {
    const size_t colon = line.find(": ");
    if (colon == absl::string_view::npos || line.find(' ') < colon) continue;
    reasons.push_back(MakeReason(v1::REASON_KIND_INVALID_FIELD, TextOrNothing(line)));
    reasons.back().set_field(TextOrNothing(line.substr(0, colon)));
    if (reasons.size() == kMostFieldsNamed) break;
  }
  return reasons;
}

// The message travels twice: percent-encoded, which triples each byte that is not plain ASCII, and
// in base 64 among the details.
size_t BytesOnTheWire(const std::string& message, const v1::ErrorDetails& details) {
  const auto is_escaped = [](char byte) { return !absl::ascii_isprint(byte) || byte == '%'; };
  return message.size() + 2 * std::ranges::count_if(message, is_escaped) +
         details.ByteSizeLong() * 4 / 3;
}

// Cuts at the end of a line if it can, or else at the end of a character.
std::string CutShort(std::string message, size_t longest) {
  if (message.size() <= longest) return message;
  const size_t line_end = message.rfind('\n', longest);
  size_t cut = line_end != std::string::npos ? line_end : longest;
  while (cut > 0 && (message[cut] & 0xC0) == 0x80) --cut;
  return message.replace(cut, std::string::npos, "\n...");
}

}  // namespace

Reasons ReasonsToSend(const absl::Status& error) {
  Reasons reasons = ReasonsOf(error);
  if (reasons.empty() && absl::IsInvalidArgument(error)) reasons = FieldsBlamedIn(error.message());
  if (!reasons.empty()) return reasons;
  return {MakeReason(KindOfCode(error.code()), TextOrNothing(error.message()))};
}

Trailers TrailersOf(const absl::Status& error) {
  constexpr size_t kLongestMessage = 2400;
  Trailers trailers{CutShort(std::string(error.message()), kLongestMessage)};
  v1::ErrorDetails details;
  details.set_code(static_cast<int>(error.code()));
  details.set_message(trailers.message);
  if (BytesOnTheWire(trailers.message, details) > kTrailerBytes * 9 / 10) {
    trailers.message = CutShort(trailers.message, kLongestMessage / 2);
    details.set_message(trailers.message);
  }
  const auto fits = [&] { return BytesOnTheWire(trailers.message, details) <= kTrailerBytes; };
  for (const v1::Reason& reason : ReasonsToSend(error)) {
    google::protobuf::Any& detail = *details.add_details();
    detail.PackFrom(reason);
    if (fits()) continue;
    v1::Reason bare;
    bare.set_kind(reason.kind());
    detail.PackFrom(bare);
    if (details.details_size() > 1) details.mutable_details()->RemoveLast();
    break;
  }
  trailers.details = details.SerializeAsString();
  return trailers;
}

}  // namespace rejig::api
