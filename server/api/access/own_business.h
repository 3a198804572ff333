#ifndef REJIG_SERVER_API_ACCESS_OWN_BUSINESS_H_
#define REJIG_SERVER_API_ACCESS_OWN_BUSINESS_H_

#include <string>

#include "absl/status/status.h"
#include "google/protobuf/message.h"
#include "server/floor/floor.h"

// A tablet's token is good only for the work of its station or its person. Each of these gives
// PERMISSION_DENIED if the request names anything else.

namespace rejig::api {

absl::Status CheckOwnStation(const Floor& floor, const std::string& station_id,
                             const google::protobuf::Message& request);

absl::Status CheckOwnWork(const Floor& floor, const std::string& person_id,
                          const google::protobuf::Message& request);

}  // namespace rejig::api

#endif  // REJIG_SERVER_API_ACCESS_OWN_BUSINESS_H_
