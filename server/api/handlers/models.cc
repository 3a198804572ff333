// The calls that make or plan a model without storing it.

#include <utility>

#include "engine/base/status_macros.h"
#include "engine/planner/planner.h"
#include "rejig/v1/plan_calls.pb.h"
#include "rejig/v1/product_calls.pb.h"
#include "server/api/handlers/imports.h"
#include "server/api/handlers/service.h"

namespace rejig::api {
namespace {

absl::Status SolveProduct(const std::atomic<bool>& stop, const v1::SolveProductRequest& request,
                          v1::SolveProductResponse& response) {
  const double seconds = request.time_limit_seconds() == 0 ? 1 : request.time_limit_seconds();
  if (!(seconds > 0 && seconds <= 10))
    return absl::InvalidArgumentError("timeLimitSeconds: it must be from 0 to 10");
  REJIG_ASSIGN_OR_RETURN(const auto problem, Problem::Compile(request.product()));
  const Budget budget{
      .time_limit = absl::Seconds(seconds), .stopwatch = StartStopwatch(), .stop = &stop};
  REJIG_ASSIGN_OR_RETURN(Outcome outcome,
                         Solve(*problem, {.start = absl::Now()}, {.budget = budget}));
  *response.mutable_plan() = std::move(outcome.plan);
  return absl::OkStatus();
}

}  // namespace

void Service::AddModels() {
  Add<v1::ImportProductRequest, v1::ImportProductResponse>(ImportFiles);
  Add<v1::SolveProductRequest, v1::SolveProductResponse>(
      std::bind_front(SolveProduct, std::cref(stopping_)));
}

}  // namespace rejig::api
