#include "server/doors/http/wire.h"

#include "absl/status/status.h"
#include "absl/strings/str_cat.h"
#include "server/doors/http/errors.h"

namespace rejig::http {
namespace {

constexpr absl::string_view kSecurityHeaders =
    "content-security-policy: default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src 'self'; connect-src 'self'; manifest-src 'self'; base-uri 'none'; "
    "form-action 'none'; frame-ancestors 'none'\r\n"
    "cross-origin-resource-policy: same-origin\r\n"
    "referrer-policy: same-origin\r\n"
    "x-content-type-options: nosniff\r\n";

}  // namespace

std::string ResponseHead(const Response& response, absl::string_view reason,
                         const Framing& framing) {
  std::string head =
      absl::StrCat("HTTP/1.1 ", response.status, " ", reason, "\r\n", kSecurityHeaders);
  Headers headers = response.headers;
  headers.try_emplace("cache-control", "no-store");
  headers["connection"] = framing.keep_alive ? "keep-alive" : "close";
  if (response.stream) {
    if (framing.chunked) headers["transfer-encoding"] = "chunked";
  } else if (response.status != 304) {
    headers["content-length"] = absl::StrCat(response.body.size());
  }
  for (const auto& [name, value] : headers) absl::StrAppend(&head, name, ": ", value, "\r\n");
  return head + "\r\n";
}

std::string Framed(const BodyStream::Piece& piece, const Framing& framing) {
  if (!framing.chunked) return piece.bytes;
  std::string chunks;
  if (!piece.bytes.empty()) {
    chunks = absl::StrCat(absl::Hex(piece.bytes.size()), "\r\n", piece.bytes, "\r\n");
  }
  if (piece.last) chunks += "0\r\n\r\n";
  return chunks;
}

Response HeadersTooLarge(size_t limit) {
  return ErrorResponse(
      absl::ResourceExhaustedError(absl::StrCat("the headers exceed ", limit, " bytes")), 431);
}

Response BodyTooLarge(size_t limit) {
  return ErrorResponse(
      absl::ResourceExhaustedError(absl::StrCat("the body exceeds ", limit, " bytes")), 413);
}

Response TooManyUploads() {
  return ErrorResponse(absl::UnavailableError("too many large requests at once; try again"));
}

Response NotHttp(absl::string_view cause) {
  return ErrorResponse(absl::InvalidArgumentError(absl::StrCat(
      "this is not an HTTP/1.1 request (", cause, "); gRPC is served on the --grpc address")));
}

}  // namespace rejig::http
