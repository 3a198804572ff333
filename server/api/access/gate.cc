#include "server/api/access/gate.h"

#include <utility>

#include "absl/strings/match.h"
#include "engine/model/status_macros.h"
#include "server/api/access/policy.h"
#include "server/api/secrets.h"

namespace rejig::api {
namespace {

std::string AccountName(const CallContext& context) {
  return context.caller.id().empty() ? "at " + context.peer : context.caller.id();
}

bool Searches(const std::string& call) {
  return call == "ImportProduct" || call == "SolveProduct" || call == "WhatIf" ||
         call == "ListBottlenecks";
}

bool ChangesTokens(const std::string& call) {
  return call == "CreateToken" || call == "RevokeToken" || call == "RedeemPairingCode";
}

}  // namespace

// Ends as soon as its caller would no longer be let in.
class Gate::GuardedStream : public ResponseStream {
 public:
  GuardedStream(Gate& gate, CallContext context, Wake wake)
      : gate_(gate), context_(std::move(context)) {
    const absl::MutexLock lock(&gate_.mutex_);
    gate_.streams_[this] = std::move(wake);
  }

  ~GuardedStream() override {
    gate_.quotas_.CloseStream(AccountName(context_));
    const absl::MutexLock lock(&gate_.mutex_);
    gate_.streams_.erase(this);
  }

  absl::StatusOr<Letter> Poll() override {
    REJIG_RETURN_IF_ERROR(gate_.Identify(context_).status());
    return inner->Poll();
  }

  std::unique_ptr<ResponseStream> inner;

 private:
  Gate& gate_;
  const CallContext context_;
};

Gate::Gate(Plant& plant, Calls& inner, CallerLimits limits)
    : plant_(plant), inner_(inner), quotas_(limits) {
  Refresh();
}

void Gate::Refresh() {
  // It fails only once the plant has stopped, and refuses everything itself.
  plant_
      .Read([&](const Plant::View& view) {
        const absl::MutexLock lock(&mutex_);
        tokens_by_hash_.clear();
        for (const auto& [id, record] : view.floor.tokens())
          tokens_by_hash_[record.secret_hash()] = record.token();
        for (const auto& [stream, wake] : streams_) wake();
        return absl::OkStatus();
      })
      .IgnoreError();
}

bool Gate::has_tokens() const {
  const absl::MutexLock lock(&mutex_);
  return !tokens_by_hash_.empty();
}

absl::StatusOr<v1::Token> Gate::Identify(const CallContext& context) const {
  if (context.vouched) return context.caller;
  if (!has_tokens()) {
    v1::Token anyone;
    anyone.set_role(v1::ROLE_ADMIN);
    return anyone;
  }
  constexpr absl::string_view kScheme = "Bearer ";
  if (!absl::StartsWithIgnoreCase(context.authorization, kScheme)) {
    return absl::UnauthenticatedError(
        "this daemon needs a token, as \"Authorization: Bearer SECRET\", or for rejig in "
        "REJIG_TOKEN");
  }
  const std::string hash = HashOfSecret(context.authorization.substr(kScheme.size()));
  const absl::MutexLock lock(&mutex_);
  const auto token = tokens_by_hash_.find(hash);
  if (token == tokens_by_hash_.end())
    return absl::UnauthenticatedError("the token is unknown, or has been revoked");
  return token->second;
}

absl::StatusOr<CallContext> Gate::Admit(const Method& method, const CallContext& context,
                                        const Message& request) {
  CallContext admitted = context;
  const absl::StatusOr<v1::Token> caller = Identify(context);
  admitted.caller = caller.value_or(v1::Token());
  const absl::Status allowed = CheckRole(admitted.caller.role(), method);
  if (!allowed.ok()) return caller.ok() ? allowed : caller.status();
  const absl::Time now = plant_.Now();
  if (method.name() == "RedeemPairingCode") {
    REJIG_RETURN_IF_ERROR(quotas_.TakeGuess(AccountName(admitted), now));
    return admitted;
  }
  if (!context.vouched) REJIG_RETURN_IF_ERROR(quotas_.TakeRequest(AccountName(admitted), now));
  if (admitted.caller.role() != v1::ROLE_STATION) return admitted;
  REJIG_RETURN_IF_ERROR(plant_.Recall(TextField(request, "order_id")));
  REJIG_RETURN_IF_ERROR(plant_.Read([&](const Plant::View& view) {
    return CheckOwnStation(view.floor, caller->station_id(), request);
  }));
  return admitted;
}

absl::Status Gate::Call(const Method& method, const CallContext& context, const Message& request,
                        Message& response) {
  REJIG_ASSIGN_OR_RETURN(const CallContext admitted, Admit(method, context, request));
  const absl::Time began = plant_.Now();
  const bool searches = Searches(method.name());
  if (searches) REJIG_RETURN_IF_ERROR(quotas_.CheckSearchTime(AccountName(admitted), began));
  absl::Status status = inner_.Call(method, admitted, request, response);
  if (searches) quotas_.ChargeSearchTime(AccountName(admitted), plant_.Now() - began, began);
  if (status.ok() && ChangesTokens(method.name())) Refresh();
  return status;
}

Calls::Stream Gate::Watch(const Method& method, const CallContext& context, const Message& request,
                          Wake wake) {
  REJIG_ASSIGN_OR_RETURN(const CallContext admitted, Admit(method, context, request));
  REJIG_RETURN_IF_ERROR(quotas_.OpenStream(AccountName(admitted)));
  auto stream = std::make_unique<GuardedStream>(*this, admitted, wake);
  REJIG_ASSIGN_OR_RETURN(stream->inner, inner_.Watch(method, admitted, request, std::move(wake)));
  return stream;
}

}  // namespace rejig::api
