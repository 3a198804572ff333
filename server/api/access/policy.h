#ifndef REJIG_SERVER_API_ACCESS_POLICY_H_
#define REJIG_SERVER_API_ACCESS_POLICY_H_

#include "absl/status/status.h"
#include "google/protobuf/descriptor.h"
#include "rejig/v1/token.pb.h"
#include "server/floor/floor.h"

// Who may do what. Whatever is not listed is denied.
namespace rejig::api {

// PERMISSION_DENIED unless the role may make the call at all.
absl::Status CheckRole(v1::Role role, const google::protobuf::MethodDescriptor& method);

// PERMISSION_DENIED unless all that the request names is the station's own business.
absl::Status CheckOwnStation(const Floor& floor, const std::string& station_id,
                             const google::protobuf::Message& request);

}  // namespace rejig::api

#endif  // REJIG_SERVER_API_ACCESS_POLICY_H_
