#ifndef REJIG_SERVER_DOORS_HTTP_CONNECT_H_
#define REJIG_SERVER_DOORS_HTTP_CONNECT_H_

#include "server/api/calls.h"
#include "server/doors/http/exchange.h"

// The Connect protocol, for any unary or server-streaming call in the service's descriptor.
namespace rejig::http {

// Null if the path names no call.
const api::Calls::Method* MethodAt(absl::string_view path);

api::CallContext ContextOf(const Request& request);

// From the header Connect-Timeout-Ms. ServeCall refuses one that is malformed.
std::optional<Timeout> TimeoutOfCall(const api::Calls::Method& method, const Request& request);

// Beyond Connect, a stream that is asked for in plain JSON comes as one JSON object a line.
Response ServeCall(api::Calls& calls, const api::Calls::Method& method, const Request& request,
                   Wake wake);

}  // namespace rejig::http

#endif  // REJIG_SERVER_DOORS_HTTP_CONNECT_H_
