// The calls that hand out and take back tokens.

#include "server/floor/tokens.h"

#include <string>

#include "absl/strings/ascii.h"
#include "engine/base/status_macros.h"
#include "engine/base/times.h"
#include "rejig/v1/token_calls.pb.h"
#include "server/api/handlers/service.h"
#include "server/api/secrets.h"
#include "server/floor/input.h"

namespace rejig::api {
namespace {

absl::StatusOr<v1::Token> TokenForTablet(const Floor& floor,
                                         const v1::CreatePairingCodeRequest& request) {
  v1::Token token;
  token.set_station_id(request.station_id());
  token.set_person_id(request.person_id());
  token.set_name(request.station_id() + request.person_id());
  token.set_role(request.person_id().empty() ? v1::ROLE_STATION : v1::ROLE_PERSON);
  if (token.role() == v1::ROLE_STATION) {
    REJIG_RETURN_IF_ERROR(CheckId("stationId", request.station_id()));
  } else if (request.station_id().empty()) {
    REJIG_RETURN_IF_ERROR(CheckPerson(floor, "personId", request.person_id()));
  } else {
    return absl::InvalidArgumentError("personId: give a station or a person, not both");
  }
  return token;
}

}  // namespace

template <typename Response>
absl::Status Service::IssueToken(const CallContext& context, const Message& request,
                                 const v1::Token& wanted, Response& response) {
  std::string secret;
  REJIG_RETURN_IF_ERROR(Update(context, request, response, [&](const View& view) {
    secret = "rejig_" + RandomLetters(52);
    v1::Token& token = *response.mutable_token() = wanted;
    token.set_id(absl::AsciiStrToLower(RandomLetters(10)));
    *token.mutable_create_time() = StampOf(view.now);
    TokenRecord record;
    *record.mutable_token() = token;
    record.set_secret_hash(HashOfSecret(secret));
    return CreateToken(view.floor, record);
  }));
  // The secret is added only after the response has been stored for retries, so it is never stored.
  response.set_secret(secret);
  return absl::OkStatus();
}

void Service::AddTokens() {
  AddWithCaller<v1::CreateTokenRequest, v1::CreateTokenResponse>(
      [this](const CallContext& context, const auto& request, auto& response) {
        return IssueToken(context, request, request.token(), response);
      });
  AddWithCaller<v1::RevokeTokenRequest, v1::RevokeTokenResponse>(
      [this](const CallContext& context, const auto& request, auto& response) {
        return Update(context, request, response, [&](const View& view) {
          absl::StatusOr<Change> change = RevokeToken(view.floor, request.token_id());
          // The revoked token's holder may have made pairing codes.
          if (change.ok()) pairing_codes_.Clear();
          return change;
        });
      });
  AddRead<v1::CreatePairingCodeRequest, v1::CreatePairingCodeResponse>([this](const View& view,
                                                                              const auto& request,
                                                                              auto& response) {
    REJIG_ASSIGN_OR_RETURN(const v1::Token token, TokenForTablet(view.floor, request));
    if (view.floor.tokens().empty())
      return absl::FailedPreconditionError("the daemon has no tokens, so tablets need no pairing");
    REJIG_ASSIGN_OR_RETURN(*response.mutable_code(),
                           pairing_codes_.Issue(token, plant_.SteadyTime()));
    *response.mutable_expire_time() = StampOf(view.now + PairingCodes::kLife);
    return absl::OkStatus();
  });
  AddWithCaller<v1::RedeemPairingCodeRequest, v1::RedeemPairingCodeResponse>(
      [this](const CallContext& context, const auto& request, auto& response) {
        REJIG_ASSIGN_OR_RETURN(const v1::Token token,
                               pairing_codes_.Redeem(request.code(), plant_.SteadyTime()));
        return IssueToken(context, request, token, response);
      });
  AddWithCaller<v1::GetCallerRequest, v1::GetCallerResponse>(
      [](const CallContext& context, const auto& /*request*/, auto& response) {
        *response.mutable_token() = context.caller;
        return absl::OkStatus();
      });
}

}  // namespace rejig::api
