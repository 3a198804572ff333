#ifndef REJIG_SERVER_DOORS_HTTP_WIRE_H_
#define REJIG_SERVER_DOORS_HTTP_WIRE_H_

#include <cstddef>
#include <string>

#include "absl/strings/string_view.h"
#include "server/doors/http/exchange.h"

// What the server itself sends: the framing of responses, and its own refusals.

namespace rejig::http {

struct Framing {
  // The request was HEAD.
  bool head_only = false;
  // The client understands chunks. Otherwise a stream ends by closing.
  bool chunked = true;
  bool keep_alive = false;
};

// The status line and headers, with the security headers that every response carries.
std::string ResponseHead(const Response& response, absl::string_view reason,
                         const Framing& framing);

std::string Framed(const BodyStream::Piece& piece, const Framing& framing);

Response HeadersTooLarge(size_t limit);
Response BodyTooLarge(size_t limit);
Response TooManyUploads();
Response NotHttp(absl::string_view cause);

}  // namespace rejig::http

#endif  // REJIG_SERVER_DOORS_HTTP_WIRE_H_
