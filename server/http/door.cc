#include "server/http/door.h"

#include "engine/model/faults.h"
#include "engine/model/status_macros.h"
#include "rejig/v1/token_calls.pb.h"
#include "server/http/connect.h"
#include "server/http/errors.h"
#include "server/http/pages.h"

namespace rejig::http {
namespace {

Response PlainText(std::string text) {
  return {.headers = {{"content-type", "text/plain; version=0.0.4; charset=utf-8"}},
          .body = std::move(text)};
}

Response OnlyAllows(const std::string& methods) {
  Response response =
      ErrorResponse(absl::UnimplementedError("this address takes only " + methods), 405);
  response.headers["allow"] = methods;
  return response;
}

absl::Status NothingAt(const Request& request) {
  return absl::NotFoundError("there is nothing at " + Quoted(request.path));
}

}  // namespace

std::optional<Response> Door::Screen(const Request& request) const {
  if (const absl::Status allowed = guard_.Check(request); !allowed.ok())
    return ErrorResponse(allowed);
  const bool is_call = MethodAt(request.path) != nullptr;
  if (request.method == "POST")
    return is_call ? std::nullopt : std::optional(ErrorResponse(NothingAt(request)));
  if (is_call) return OnlyAllows("POST");
  return request.method == "GET" || request.method == "HEAD"
             ? std::nullopt
             : std::optional(OnlyAllows("GET, HEAD"));
}

Response Door::Handle(const Request& request, Wake wake) const {
  const api::Calls::Method* method = MethodAt(request.path);
  if (method == nullptr) {
    absl::StatusOr<Response> response = Get(request);
    return response.ok() ? *std::move(response) : ErrorResponse(response.status());
  }
  // A stranger's megabytes are not worth parsing.
  if (constexpr size_t kLargeBody = 64 << 10; request.body.size() > kLargeBody) {
    const v1::GetCallerRequest who;
    v1::GetCallerResponse answer;
    const absl::Status known = calls_.Call(api::MethodFor(who), ContextOf(request), who, answer);
    if (!known.ok()) return ErrorResponse(known);
  }
  return ServeCall(calls_, *method, request, std::move(wake));
}

absl::StatusOr<Response> Door::Get(const Request& request) const {
  if (request.path == "/healthz") return PlainText("alive\n");
  if (request.path == "/readyz") {
    REJIG_RETURN_IF_ERROR(options_.readiness());
    return PlainText("ready\n");
  }
  if (request.path == "/metrics") {
    REJIG_ASSIGN_OR_RETURN(std::string text, options_.metrics(ContextOf(request)));
    return PlainText(std::move(text));
  }
  if (std::optional<Response> page = ServePage(options_.pages, request)) return *std::move(page);
  return NothingAt(request);
}

}  // namespace rejig::http
