#include "server/floor/tokens.h"

#include <algorithm>

#include "engine/base/faults.h"
#include "engine/base/reasons.h"
#include "engine/base/status_macros.h"
#include "server/floor/input.h"

namespace rejig {

absl::Status CheckPerson(const Floor& floor, const std::string& field, const std::string& id) {
  REJIG_RETURN_IF_ERROR(CheckId(field, id));
  const ResourceRecord* record = floor.FindResource(id);
  if (record != nullptr && record->declared()) return absl::OkStatus();
  return WithReason(absl::NotFoundError(field + ": no resource " + Quoted(id) + " is declared"),
                    v1::REASON_KIND_NO_SUCH_RESOURCE, {.resources = {id}});
}

absl::StatusOr<Change> CreateToken(const Floor& floor, const TokenRecord& record) {
  const v1::Token& token = record.token();
  REJIG_RETURN_IF_ERROR(CheckId("token.name", token.name()));
  if (token.role() == v1::ROLE_UNSPECIFIED || !v1::Role_IsValid(token.role())) {
    return absl::InvalidArgumentError("token.role: it is required");
  }
  if (token.role() == v1::ROLE_STATION) {
    REJIG_RETURN_IF_ERROR(CheckId("token.stationId", token.station_id()));
  } else if (!token.station_id().empty()) {
    return absl::InvalidArgumentError("token.stationId: only a station's token has one");
  }
  if (token.role() == v1::ROLE_PERSON) {
    REJIG_RETURN_IF_ERROR(CheckPerson(floor, "token.personId", token.person_id()));
  } else if (!token.person_id().empty()) {
    return absl::InvalidArgumentError("token.personId: only a person's token has one");
  }
  if (floor.tokens().empty() && token.role() != v1::ROLE_ADMIN) {
    return absl::FailedPreconditionError(
        "the first token must be an admin's, or nobody could make another");
  }
  if (floor.tokens().size() >= 10'000)
    return absl::ResourceExhaustedError("there are 10000 tokens already; revoke some");
  Change change{.tokens = {{token.id(), record}}};
  change.Log(v1::EVENT_KIND_TOKEN_CREATED).set_token_id(token.id());
  return change;
}

absl::StatusOr<Change> RevokeToken(const Floor& floor, const std::string& token_id) {
  if (!floor.tokens().contains(token_id))
    return absl::NotFoundError("there is no token with that id");
  const auto is_other_admin = [&](const auto& entry) {
    return entry.first != token_id && entry.second.token().role() == v1::ROLE_ADMIN;
  };
  if (std::ranges::none_of(floor.tokens(), is_other_admin)) {
    return absl::FailedPreconditionError(Quoted(token_id) +
                                         " is the last admin's token: create another first");
  }
  Change change{.tokens = {{token_id, std::nullopt}}};
  change.Log(v1::EVENT_KIND_TOKEN_REVOKED).set_token_id(token_id);
  return change;
}

}  // namespace rejig
