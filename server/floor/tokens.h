#ifndef REJIG_SERVER_FLOOR_TOKENS_H_
#define REJIG_SERVER_FLOOR_TOKENS_H_

#include <string>

#include "absl/status/statusor.h"
#include "server/floor/floor.h"

// Commands on tokens. The calls' comments say what each does.
namespace rejig {

// Whether a token can be made for that person.
absl::Status CheckPerson(const Floor& floor, const std::string& field, const std::string& id);

// The caller has filled in the record's id and hash.
absl::StatusOr<Change> CreateToken(const Floor& floor, const TokenRecord& record);
absl::StatusOr<Change> RevokeToken(const Floor& floor, const std::string& token_id);

}  // namespace rejig

#endif  // REJIG_SERVER_FLOOR_TOKENS_H_
