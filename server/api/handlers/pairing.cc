#include "server/api/handlers/pairing.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "engine/base/reasons.h"
#include "server/api/secrets.h"

namespace rejig::api {

absl::StatusOr<std::string> PairingCodes::Issue(const v1::Token& wanted, absl::Time now) {
  const absl::MutexLock lock(&mutex_);
  std::erase_if(offers_, [&](const auto& entry) { return entry.second.expiry <= now; });
  if (offers_.size() >= 100)
    return absl::ResourceExhaustedError("100 pairing codes are waiting already");
  std::string code = RandomLetters(8);
  offers_[code] = {wanted, now + kLife};
  return code;
}

absl::StatusOr<v1::Token> PairingCodes::Redeem(const std::string& typed, absl::Time now) {
  const absl::MutexLock lock(&mutex_);
  const auto offer =
      offers_.extract(absl::AsciiStrToUpper(absl::StrReplaceAll(typed, {{" ", ""}, {"-", ""}})));
  if (offer.empty() || offer.mapped().expiry <= now) {
    return WithReason(absl::NotFoundError("that pairing code is wrong, used or expired"),
                      v1::REASON_KIND_BAD_PAIRING_CODE);
  }
  return offer.mapped().token;
}

void PairingCodes::Clear() {
  const absl::MutexLock lock(&mutex_);
  offers_.clear();
}

}  // namespace rejig::api
