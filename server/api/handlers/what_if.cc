// WhatIf. It copies what it needs under the plant's lock, and plans without it.

#include <algorithm>
#include <string>
#include <tuple>
#include <utility>

#include "absl/container/btree_map.h"
#include "absl/container/btree_set.h"
#include "engine/base/status_macros.h"
#include "engine/base/times.h"
#include "rejig/v1/plan_calls.pb.h"
#include "server/api/handlers/service.h"
#include "server/api/handlers/views.h"
#include "server/floor/breakdowns.h"
#include "server/floor/facts.h"
#include "server/floor/reports.h"

namespace rejig::api {
namespace {

using ImpactsByOrder = absl::btree_map<std::string, std::vector<Impact>>;

// Whether the change gives a material its first count. That joins all the material's users into one
// group.
bool LimitsAStock(const Floor& floor, const Change& change) {
  return std::ranges::any_of(change.resources, [&](const auto& entry) {
    const ResourceRecord* before = floor.FindResource(entry.first);
    return entry.second->resource().has_stock() &&
           (before == nullptr || !before->resource().has_stock());
  });
}

Group Joined(const Floor& floor, const std::vector<Group>& groups) {
  Group all;
  absl::btree_set<std::string> resource_ids;
  for (const Group& group : groups) {
    all.order_ids.insert(all.order_ids.end(), group.order_ids.begin(), group.order_ids.end());
    resource_ids.insert(group.resource_ids.begin(), group.resource_ids.end());
  }
  std::ranges::sort(all.order_ids, [&](const std::string& a, const std::string& b) {
    return RanksBefore(floor.orders().at(a), floor.orders().at(b));
  });
  all.resource_ids.assign(resource_ids.begin(), resource_ids.end());
  return all;
}

Job Imagine(const Plant::View& view, const Group& group, const Change& change,
            const ImpactsByOrder& touched) {
  Job job = view.replanner.Describe(group, view.now);
  job.large = false;
  for (const auto& [id, record] : change.resources) {
    const bool is_skill = !record->declared() && !view.floor.HoldersOf(id).empty();
    if (is_skill || !std::ranges::binary_search(group.resource_ids, id)) continue;
    job.resources[id] = FactsOf(*record, view.now);
    job.resources[id].reliability = ReliabilityOf(*record, view.now, view.floor.learns());
  }
  for (JobOrder& order : job.orders) {
    const auto impacts = touched.find(order.id());
    order.owed = order.owed || impacts != touched.end();
    if (impacts == touched.end()) continue;
    for (const Impact& impact : impacts->second) {
      job.routine = false;
      job.shared_causes = {impact.cause};
      order.causes.push_back(impact.cause);
      order.memory.resequence = order.memory.resequence || impact.reach == Reach::kSequence;
    }
  }
  return job;
}

// Jobs for the groups that the reports would touch, on a floor that has accepted them. Their
// warnings go into the response.
absl::StatusOr<std::vector<Job>> ImagineReports(const Plant::View& view,
                                                const v1::WhatIfRequest& request,
                                                v1::WhatIfResponse& response) {
  REJIG_ASSIGN_OR_RETURN(const Change change,
                         ReportResources(view.floor, request.statuses(), v1::REPORT_SOURCE_PERSON,
                                         view.now, *response.mutable_warnings()));
  ImpactsByOrder touched;
  for (const Impact& impact : ImpactOf(view.floor, change))
    touched[impact.order_id].push_back(impact);
  const std::string& only = request.order_id();
  if (!only.empty()) {
    REJIG_RETURN_IF_ERROR(PlanOf(view, only).status());
    touched.try_emplace(only);
  }
  const bool joins = LimitsAStock(view.floor, change);
  std::vector<Group> groups;
  absl::btree_set<const Group*> seen;
  for (const auto& [id, impacts] : touched) {
    if (view.replanner.PlanOf(id) == nullptr || (!only.empty() && id != only && !joins)) continue;
    const Group& group = view.replanner.GroupOf(id);
    if (seen.insert(&group).second) groups.push_back(group);
  }
  if (joins && !groups.empty()) groups = {Joined(view.floor, groups)};
  std::vector<Job> jobs;
  jobs.reserve(groups.size());
  for (const Group& group : groups) jobs.push_back(Imagine(view, group, change, touched));
  return jobs;
}

absl::Status PlanImagined(std::vector<Job> jobs, const v1::WhatIfRequest& request,
                          v1::WhatIfResponse& response) {
  // About a tenth of a second for all the searches together.
  const int64_t evaluations = 4'000'000 / std::max<int64_t>(1, std::ssize(jobs));
  std::vector<std::pair<const JobOrder*, v1::Plan>> outcomes;
  for (Job& job : jobs) {
    REJIG_ASSIGN_OR_RETURN(JobResult result, RunRepair(job));
    if (!result.settled) {
      job.floor = std::move(result.floor);
      job.budget.evaluations = evaluations;
      REJIG_ASSIGN_OR_RETURN(result, RunSearch(job));
    }
    for (size_t i = 0; i < job.orders.size(); ++i) {
      const JobOrder& order = job.orders[i];
      const bool is_asked = request.order_id().empty() || request.order_id() == order.id();
      if (is_asked && order.shown && result.plans[i])
        outcomes.emplace_back(&order, result.plans[i]->Read());
    }
  }
  std::ranges::stable_sort(outcomes, {}, [](const auto& outcome) {
    const v1::Order& order = outcome.first->state->order;
    return std::tuple(-int64_t{order.priority()},
                      order.has_due_time() ? TimeOf(order.due_time()) : absl::InfiniteFuture(),
                      TimeOf(order.create_time()));
  });
  for (auto& [order, plan] : outcomes) {
    v1::WhatIfOutcome& outcome = *response.add_outcomes();
    *outcome.mutable_plan() = std::move(plan);
    const v1::Plan current = order->shown->Read();
    *outcome.mutable_current_score() = current.score();
    if (current.has_planned_finish_time()) {
      *outcome.mutable_current_finish_time() = current.planned_finish_time();
    }
  }
  return absl::OkStatus();
}

}  // namespace

void Service::AddWhatIf() {
  Add<v1::WhatIfRequest, v1::WhatIfResponse>([this](const auto& request, auto& response) {
    plant_.Await(request.order_id());
    std::vector<Job> jobs;
    REJIG_RETURN_IF_ERROR(plant_.Read([&](const View& view) {
      REJIG_ASSIGN_OR_RETURN(jobs, ImagineReports(view, request, response));
      return absl::OkStatus();
    }));
    return PlanImagined(std::move(jobs), request, response);
  });
}

}  // namespace rejig::api
