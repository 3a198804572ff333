#ifndef REJIG_SERVER_API_HANDLERS_EXPLAIN_H_
#define REJIG_SERVER_API_HANDLERS_EXPLAIN_H_

#include "absl/status/status.h"
#include "rejig/v1/plan_calls.pb.h"
#include "server/replan/plant.h"

namespace rejig::api {

absl::Status ExplainStep(const Plant::View& view, const v1::ExplainStepRequest& request,
                         v1::ExplainStepResponse& response);

}  // namespace rejig::api

#endif  // REJIG_SERVER_API_HANDLERS_EXPLAIN_H_
