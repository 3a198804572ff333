#include "server/doors/http/errors.h"

#include <array>
#include <utility>

#include "absl/strings/escaping.h"
#include "engine/formats/json.h"
#include "nlohmann/json.hpp"
#include "server/api/errors.h"

namespace rejig::http {
namespace {

std::pair<const char*, int> NameAndHttpStatus(const absl::Status& status) {
  // Indexed by gRPC's status code.
  constexpr std::array<std::pair<const char*, int>, 17> kCodes = {{{"unknown", 500},
                                                                   {"canceled", 499},
                                                                   {"unknown", 500},
                                                                   {"invalid_argument", 400},
                                                                   {"deadline_exceeded", 504},
                                                                   {"not_found", 404},
                                                                   {"already_exists", 409},
                                                                   {"permission_denied", 403},
                                                                   {"resource_exhausted", 429},
                                                                   {"failed_precondition", 400},
                                                                   {"aborted", 409},
                                                                   {"out_of_range", 400},
                                                                   {"unimplemented", 501},
                                                                   {"internal", 500},
                                                                   {"unavailable", 503},
                                                                   {"data_loss", 500},
                                                                   {"unauthenticated", 401}}};
  return kCodes.at(static_cast<size_t>(status.code()));
}

}  // namespace

std::string ErrorJson(const absl::Status& status) {
  // Keeps the keys as they are written here, for people who read the error.
  using Json = nlohmann::ordered_json;
  Json error = {{"code", NameAndHttpStatus(status).first},
                {"message", std::string(status.message())}};
  for (const v1::Reason& reason : api::ReasonsToSend(status)) {
    error["reasons"].push_back(Json::parse(ToJsonLine(reason)));
    // The same reason once more, in the form that Connect's clients look for.
    error["details"].push_back({{"type", reason.GetTypeName()},
                                {"value", absl::Base64Escape(reason.SerializeAsString())}});
  }
  return error.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Response ErrorResponse(const absl::Status& status, int http_status) {
  Response response{.status = http_status != 0 ? http_status : NameAndHttpStatus(status).second,
                    .headers = {{"content-type", "application/json"}},
                    .body = ErrorJson(status) + "\n"};
  if (response.status == 401) response.headers["www-authenticate"] = "Bearer";
  return response;
}

}  // namespace rejig::http
