#ifndef REJIG_SERVER_DOORS_HTTP_ERRORS_H_
#define REJIG_SERVER_DOORS_HTTP_ERRORS_H_

#include <string>

#include "absl/status/status.h"
#include "server/doors/http/exchange.h"

// Errors in the form that the Connect protocol gives them.
namespace rejig::http {

// {"code": "not_found", "message": "..."}
std::string ErrorJson(const absl::Status& status);
// With the HTTP status that Connect assigns to the code, unless another is given.
Response ErrorResponse(const absl::Status& status, int http_status = 0);

}  // namespace rejig::http

#endif  // REJIG_SERVER_DOORS_HTTP_ERRORS_H_
