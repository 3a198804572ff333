#ifndef REJIG_SERVER_API_HANDLERS_LOOK_BACK_H_
#define REJIG_SERVER_API_HANDLERS_LOOK_BACK_H_

#include "absl/status/status.h"
#include "rejig/v1/history_calls.pb.h"
#include "server/replan/plant.h"

namespace rejig::api {

// Reads the log a little at a time, so that it never keeps the plant's lock for long.
absl::Status LookBack(Plant& plant, const v1::LookBackRequest& request,
                      v1::LookBackResponse& response);

}  // namespace rejig::api

#endif  // REJIG_SERVER_API_HANDLERS_LOOK_BACK_H_
