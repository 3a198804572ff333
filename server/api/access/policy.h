#ifndef REJIG_SERVER_API_ACCESS_POLICY_H_
#define REJIG_SERVER_API_ACCESS_POLICY_H_

#include "absl/status/status.h"
#include "google/protobuf/descriptor.h"
#include "rejig/v1/token.pb.h"

// Who may do what. Whatever is not listed is denied.
namespace rejig::api {

// What the gate has to do for a call, beyond checking its caller.
enum class CallKind {
  kOrdinary,
  // The call plans or imports. Few such calls run at once, and their time counts against the
  // caller's seconds of search.
  kSearch,
  // Afterwards the tokens are read again.
  kTokenChange,
  // Like kTokenChange, but anyone may make the call, so each try counts as a guess.
  kPairing,
};

// The call must be one that CheckRole has allowed.
CallKind KindOf(const google::protobuf::MethodDescriptor& method);

// PERMISSION_DENIED unless the role may make the call at all.
absl::Status CheckRole(v1::Role role, const google::protobuf::MethodDescriptor& method);

}  // namespace rejig::api

#endif  // REJIG_SERVER_API_ACCESS_POLICY_H_
