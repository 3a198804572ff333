// The calls that compute an answer and change nothing. They copy what they need under the plant's
// lock, and plan without it.

#include <utility>
#include <vector>

#include "engine/base/status_macros.h"
#include "engine/planner/planner.h"
#include "rejig/v1/plan_calls.pb.h"
#include "rejig/v1/product_calls.pb.h"
#include "server/api/handlers/bottlenecks.h"
#include "server/api/handlers/explain.h"
#include "server/api/handlers/imports.h"
#include "server/api/handlers/look_back.h"
#include "server/api/handlers/service.h"
#include "server/api/handlers/what_if.h"

namespace rejig::api {
namespace {

absl::Status SolveAlone(const v1::SolveProductRequest& request, const std::atomic<bool>& stop,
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

void Service::AddStudies() {
  Add<v1::ImportProductRequest, v1::ImportProductResponse>(
      [this](const auto& request, auto& response) {
        return Study([&] { return ImportFiles(request, response); });
      });
  Add<v1::SolveProductRequest, v1::SolveProductResponse>(
      [this](const auto& request, auto& response) {
        return Study([&] { return SolveAlone(request, stopping_, response); });
      });
  Add<v1::ExplainStepRequest, v1::ExplainStepResponse>([this](const auto& request, auto& response) {
    plant_.Await(request.order_id());
    return plant_.Read([&](const View& view) { return ExplainStep(view, request, response); });
  });
  Add<v1::WhatIfRequest, v1::WhatIfResponse>([this](const auto& request, auto& response) {
    plant_.Await(request.order_id());
    std::vector<Job> jobs;
    REJIG_RETURN_IF_ERROR(plant_.Read([&](const View& view) {
      REJIG_ASSIGN_OR_RETURN(jobs, ImagineReports(view, request, response));
      return absl::OkStatus();
    }));
    return Study([&] { return PlanImagined(std::move(jobs), request, response); });
  });
  Add<v1::LookBackRequest, v1::LookBackResponse>([this](const auto& request, auto& response) {
    return Study([&] { return LookBack(plant_, request, response); });
  });
  Add<v1::ListBottlenecksRequest, v1::ListBottlenecksResponse>(
      [this](const auto& /*request*/, auto& response) {
        plant_.Await("");
        Shortages shortages;
        REJIG_RETURN_IF_ERROR(plant_.Read([&](const View& view) {
          shortages = FindShortages(view);
          return absl::OkStatus();
        }));
        return Study([&] { return RankShortages(shortages, stopping_, response); });
      });
}

}  // namespace rejig::api
