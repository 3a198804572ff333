#include "server/replan/replanner.h"

#include <algorithm>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "server/floor/claims.h"
#include "server/floor/presence.h"
#include "server/floor/times.h"
#include "server/replan/impact.h"

namespace rejig {
namespace {

// Planned times that differ by less are the same to a person.
constexpr absl::Duration kSameTime = absl::Minutes(1);
constexpr absl::Duration kShortestSearch = absl::Milliseconds(10);

bool Near(absl::Time a, absl::Time b) { return absl::AbsDuration(a - b) < kSameTime; }

bool LookAlike(const v1::Plan& a, const v1::Plan& b) {
  const auto same_holder = [](const auto& x, const auto& y) {
    return x.resource_id() == y.resource_id();
  };
  return std::ranges::equal(a.steps(), b.steps(), [&](const v1::Step& x, const v1::Step& y) {
    return x.part_id() == y.part_id() && x.state() == y.state() && x.tool() == y.tool() &&
           x.direction() == y.direction() && x.station_id() == y.station_id() &&
           std::ranges::equal(x.assignments(), y.assignments(), same_holder) &&
           Near(TimeOf(x.planned_start_time()), TimeOf(y.planned_start_time()));
  });
}

// Such a cause may turn out to change nothing, and then no plan is owed for it.
bool IsIndirect(const v1::Cause& cause) {
  return cause.kind() == v1::CAUSE_KIND_OTHER_ORDER || cause.kind() == v1::CAUSE_KIND_TIME_PASSED ||
         cause.kind() == v1::CAUSE_KIND_STEP_OVERRAN;
}

std::vector<std::string> DifferentlyUsed(const Usage& a, const Usage& b) {
  const auto near = [](Use x, Use y) { return Near(x.from, y.from) && Near(x.until, y.until); };
  std::vector<std::string> ids;
  for (const auto& [id, uses] : a) {
    if (!b.contains(id) || !std::ranges::equal(uses, b.at(id), near)) ids.push_back(id);
  }
  for (const auto& [id, uses] : b) {
    if (!a.contains(id)) ids.push_back(id);
  }
  return ids;
}

}  // namespace

bool OffersWork(const v1::Plan& plan) {
  return std::ranges::any_of(plan.steps(), [](const v1::Step& step) {
    return step.state() == v1::STEP_STATE_RUNNING || step.state() == v1::STEP_STATE_NEXT;
  });
}

const Replanner::Track* Replanner::Find(const std::string& order_id) const {
  const auto track = tracks_.find(order_id);
  return track == tracks_.end() ? nullptr : &track->second;
}

void Replanner::Adopt(v1::Plan plan, absl::Time now) {
  const OrderRecord& order = floor_.orders().at(plan.order_id());
  Track& track = tracks_[plan.order_id()];
  track.announced = track.usage = UsageOf(floor_, order, plan);
  track.plan = std::make_shared<const v1::Plan>(std::move(plan));
  SetAlarm(Describe(floor_, order, now), track, TimeOf(track.plan->plan_time()));
}

void Replanner::Forget(const std::string& order_id) {
  if (const Track* track = Find(order_id); track != nullptr && track->search) {
    *track->search->cancelled = true;
    std::erase(searches_, track->search);
  }
  std::erase(repairs_, order_id);
  tracks_.erase(order_id);
}

void Replanner::Mark(const std::string& order_id, const v1::Cause& cause, absl::Time now) {
  constexpr size_t kMostCauses = 20;
  Track& track = tracks_[order_id];
  if (track.causes.empty() && !track.repairing) repairs_.push_back(order_id);
  if (track.causes.empty()) track.since = now;
  if (track.causes.size() >= kMostCauses) {
    // The newer ones of its kind stand for it.
    const auto old = std::ranges::find(track.causes, cause.kind(), &v1::Cause::kind);
    if (old != track.causes.end()) track.causes.erase(old);
  }
  track.causes.push_back(cause);
  if (!IsIndirect(cause)) track.due_revision = std::max(track.due_revision, cause.floor_revision());
  if (!track.repairing) track.alarm = absl::InfiniteFuture();

  const absl::Time deadline = now + limits_.time * (track.plan || track.repairing ? 1 : 4);
  if (track.unsettled_revision == 0) {
    track.unsettled_revision = cause.floor_revision();
    track.deadline = deadline;
    return;
  }
  track.deadline = std::min(track.deadline, deadline);
  track.interrupted = true;
  if (track.search) {
    *track.search->cancelled = true;
    std::erase(searches_, std::exchange(track.search, nullptr));
  }
}

// A station works on one order at a time, so only its first that has work holds resources back.
// An order looks only to those that outrank it, which is why a chain of replans must end.
std::vector<Reservation> Replanner::ReservationsFor(const OrderRecord& order) const {
  std::vector<std::pair<const OrderRecord*, const Track*>> ahead;
  for (const auto& [id, track] : tracks_) {
    if (track.usage.empty()) continue;
    const OrderRecord& other = floor_.orders().at(id);
    if (other.order().state() == v1::ORDER_STATE_OPEN && RanksBefore(other, order))
      ahead.emplace_back(&other, &track);
  }
  std::ranges::sort(ahead,
                    [](const auto& a, const auto& b) { return RanksBefore(*a.first, *b.first); });
  absl::flat_hash_set<std::string> busy = {order.order().station_id()};
  std::vector<Reservation> reservations;
  for (const auto& [other, track] : ahead) {
    if (busy.contains(other->order().station_id())) continue;
    reservations.push_back({&track->usage, other->order().priority() > order.order().priority()});
    if (OffersWork(*track->plan)) busy.insert(other->order().station_id());
  }
  return reservations;
}

Job Replanner::Describe(const Floor& floor, const OrderRecord& order, absl::Time now) const {
  const Track& track = tracks_.at(order.order().id());
  Job job{.product = floor.ProductOf(order),
          .order = order,
          .situation = SituationOf(floor, order, ReservationsFor(order), now),
          .now = now,
          .floor_revision = floor.revision(),
          .warm = track.population,
          .cancelled = std::make_shared<std::atomic<bool>>(false)};
  // A new order's first, rough plan is not worth staying close to.
  if (track.plan && (track.plan->settled() || track.plan->previous_revision() > 0)) {
    job.baseline = track.plan;
    job.situation.previous = FittingsOf(*track.plan);
  }
  for (const StepRecord& step : order.running()) {
    for (const std::string& id : step.claims()) {
      if (IsReportedAway(floor.FindResource(id))) job.failed[step.step().part_id()].push_back(id);
    }
  }
  return job;
}

std::shared_ptr<Job> Replanner::TakeRepair(absl::Time now) {
  const std::string id = std::move(repairs_.front());
  repairs_.pop_front();
  auto job = std::make_shared<Job>(Describe(floor_, floor_.orders().at(id), now));
  Track& track = tracks_.at(id);
  job->causes = std::exchange(track.causes, {});
  job->since = track.since;
  track.repairing = true;
  return job;
}

std::shared_ptr<Job> Replanner::TakeSearch(absl::Time now) {
  // Orders that are waiting share what time is left.
  const int64_t turns = (std::ssize(searches_) + limits_.threads - 1) / limits_.threads;
  std::shared_ptr<Job> job = std::move(searches_.front());
  searches_.pop_front();
  job->budget.evaluations = limits_.evaluations;
  if (!limits_.evaluations) {
    const absl::Duration left =
        std::min(tracks_.at(job->order_id()).deadline - now, 4 * limits_.time);
    job->budget.time_limit = std::max(kShortestSearch, left / turns);
  }
  return job;
}

// Null if the order has been deleted, and perhaps created anew, since the job began.
Replanner::Track* Replanner::TrackOf(const Job& job) {
  const auto track = tracks_.find(job.order_id());
  if (track == tracks_.end()) return nullptr;
  const bool same =
      floor_.orders().at(job.order_id()).create_revision() == job.order.create_revision();
  return same ? &track->second : nullptr;
}

std::shared_ptr<const v1::Plan> Replanner::Review(const Job& job, absl::StatusOr<JobResult> result,
                                                  absl::Time now) {
  Track* track = TrackOf(job);
  if (track == nullptr) return nullptr;
  if (job.repaired && track->search.get() != &job) {
    // What a search found before it was called off can still serve the next.
    if (result->population) {
      auto population = std::make_shared<Population>(*track->population);
      population->insert(population->begin() + !population->empty(), result->population->front());
      track->population = std::move(population);
    }
    return nullptr;
  }
  track->failure = result.status();
  // A plan may lag behind reports, or a flapping sensor would starve it, but never behind steps.
  const bool outdated = floor_.orders().at(job.order_id()).change_revision() > job.floor_revision;
  const bool needless = result.ok() && !job.repaired && job.baseline && job.baseline->settled() &&
                        std::ranges::all_of(job.causes, IsIndirect) &&
                        LookAlike(result->plan, *job.baseline);
  if (!result.ok() || (outdated && !track->causes.empty()) || needless) {
    if (!track->causes.empty())
      track->causes.insert(track->causes.begin(), job.causes.begin(), job.causes.end());
    EndRepair(job.order_id(), *track);
    if (track->causes.empty()) Settle(*track);
    if (track->causes.empty() && needless) SetAlarm(job, *track, now);
    return nullptr;
  }
  if (result->population) track->population = std::move(result->population);
  v1::Plan& plan = result->plan;
  plan.set_revision(track->plan ? track->plan->revision() + 1 : 1);
  if (track->interrupted && now >= track->deadline) plan.set_settled(true);
  return std::make_shared<const v1::Plan>(std::move(plan));
}

void Replanner::EndRepair(const std::string& order_id, Track& track) {
  if (std::exchange(track.repairing, false) && !track.causes.empty()) repairs_.push_back(order_id);
}

void Replanner::Settle(Track& track) {
  track.search = nullptr;
  track.interrupted = false;
  track.unsettled_revision = track.causes.empty() ? 0 : track.causes.front().floor_revision();
}

void Replanner::Published(const Job& job, const std::shared_ptr<const v1::Plan>& plan,
                          absl::Time now) {
  const OrderRecord& order = floor_.orders().at(job.order_id());
  Track& track = *TrackOf(job);
  track.plan = plan;
  track.usage = UsageOf(floor_, order, *plan);
  EndRepair(job.order_id(), track);
  if (!plan->settled()) {
    if (!track.causes.empty()) return;
    track.search = searches_.emplace_back(std::make_shared<Job>(job));
    track.search->repaired = plan;
    track.search->warm = track.population;
    return;
  }
  Settle(track);
  track.deadline = now + limits_.time;
  if (track.causes.empty()) SetAlarm(job, track, now);
  const bool finished = track.causes.empty() && !floor_.live_orders().contains(job.order_id());
  TellLowerOrders(order, track, now);
  if (finished) tracks_.erase(job.order_id());
}

void Replanner::Retry(const Job& job, absl::Time now) {
  Track& track = *TrackOf(job);
  track.search = nullptr;
  track.failure = absl::UnavailableError("the plan could not be stored");
  if (!track.causes.empty()) {
    track.causes.insert(track.causes.begin(), job.causes.begin(), job.causes.end());
    return EndRepair(job.order_id(), track);
  }
  // It stays out of the queue until its alarm, so that a full disk does not spin a thread.
  track.causes = job.causes;
  track.repairing = true;
  track.alarm = now + absl::Seconds(1);
  track.alarm_kind = v1::CAUSE_KIND_UNSPECIFIED;
}

void Replanner::TellLowerOrders(const OrderRecord& order, Track& track, absl::Time now) {
  const std::vector<std::string> changed = DifferentlyUsed(track.usage, track.announced);
  if (changed.empty()) return;
  track.announced = track.usage;
  v1::Cause cause = MakeCause(v1::CAUSE_KIND_OTHER_ORDER, floor_.revision());
  cause.set_order_id(order.order().id());
  for (const std::string& id : floor_.live_orders()) {
    const OrderRecord& other = floor_.orders().at(id);
    if (RanksBefore(order, other) && other.order().station_id() != order.order().station_id() &&
        std::ranges::any_of(
            changed, [&](const auto& resource) { return floor_.CouldUse(other, resource); })) {
      Mark(id, cause, now);
    }
  }
}

void Replanner::SetAlarm(const Job& job, Track& track, absl::Time now) const {
  constexpr absl::Duration kStale = absl::Minutes(5);
  const Problem& problem = *job.product.problem;
  track.alarm = absl::InfiniteFuture();
  const auto ring_by = [&](absl::Time time, v1::CauseKind kind) {
    if (time >= track.alarm) return;
    track.alarm = time;
    track.alarm_kind = kind;
  };
  for (const StepRecord& step : job.order.running()) {
    if (problem.product().parts(problem.FindPart(step.step().part_id())).duration_seconds() > 0) {
      ring_by(ExpectedEnd(problem, step, now), v1::CAUSE_KIND_STEP_OVERRAN);
    }
  }
  const v1::Step* next = FirstUnstarted(*track.plan);
  if (next == nullptr || !next->has_planned_start_time() || !job.order.running().empty()) return;
  if (next->waiting_seconds() > 0) {
    return ring_by(std::max(TimeOf(next->planned_start_time()), job.now + absl::Milliseconds(1)),
                   v1::CAUSE_KIND_TIME_PASSED);
  }
  for (const std::string& id : ResourcesOf(floor_, job.order, *next)) {
    const auto resource = job.situation.resources.find(id);
    if (resource == job.situation.resources.end()) continue;
    for (const Absence& absence : resource->second.absences) {
      if (absence.from > job.now) ring_by(absence.from, v1::CAUSE_KIND_TIME_PASSED);
    }
  }
  // The step has not been started, so every planned time is slipping.
  const bool has_times =
      job.order.order().state() == v1::ORDER_STATE_OPEN &&
      std::ranges::any_of(problem.product().parts(), &v1::Part::duration_seconds);
  if (has_times) ring_by(now + kStale, v1::CAUSE_KIND_TIME_PASSED);
}

absl::Time Replanner::NextAlarm() const {
  absl::Time next = absl::InfiniteFuture();
  for (const auto& [id, track] : tracks_) next = std::min(next, track.alarm);
  return next;
}

void Replanner::RingAlarms(absl::Time now) {
  for (auto& [id, track] : tracks_) {
    if (track.alarm > now) continue;
    track.alarm = absl::InfiniteFuture();
    if (track.alarm_kind == v1::CAUSE_KIND_UNSPECIFIED) {
      EndRepair(id, track);
    } else {
      Mark(id, MakeCause(track.alarm_kind, floor_.revision()), now);
    }
  }
}

void Replanner::CancelSearches() {
  for (const auto& [id, track] : tracks_) {
    if (track.search) *track.search->cancelled = true;
  }
}

int64_t Replanner::SettledRevision() const {
  int64_t settled = floor_.revision();
  for (const auto& [id, track] : tracks_) {
    if (track.unsettled_revision > 0) settled = std::min(settled, track.unsettled_revision - 1);
  }
  return settled;
}

}  // namespace rejig
