// The part of Replanner that decides what becomes of a job's result.

#include <algorithm>

#include "server/replan/replanner.h"

namespace rejig {

const Track* Replanner::TrackIn(const Job& job, const std::string& order_id) const {
  const auto track = tracks_.find(order_id);
  return track != tracks_.end() && track->second.job.get() == &job ? &track->second : nullptr;
}

Track* Replanner::TrackIn(const Job& job, const std::string& order_id) {
  return std::as_const(*this).TrackIn(job, order_id) != nullptr ? &tracks_.at(order_id) : nullptr;
}

bool Replanner::IsUnchangedSince(const Job& job, const std::string& order_id) const {
  return tracks_.contains(order_id) &&
         floor_.orders().at(order_id).change_revision() <= job.floor_revision;
}

Replanner::Plans Replanner::Review(const Job& job,
                                   absl::Span<const std::shared_ptr<PublishedPlan>> plans) const {
  Plans worthy;
  for (const auto& plan : plans) {
    // A plan may lag behind reports, or a flapping sensor would keep any plan from being published.
    // But it must never lag behind a change to its own order, such as a step.
    if (!plan || !IsUnchangedSince(job, plan->order_id)) continue;
    const Track& track = tracks_.at(plan->order_id);
    const bool is_newest = job.kind == Job::Kind::kCatchUp ? track.published_mark <= job.mark
                                                           : track.job.get() == &job;
    if (!is_newest) continue;
    plan->SetRevision(track.standing.plan ? track.standing.plan->revision + 1 : 1);
    worthy.push_back(plan);
  }
  return worthy;
}

void Replanner::Published(const Job& job, const Plans& plans) {
  for (const auto& plan : plans) {
    Track& track = tracks_.at(plan->order_id);
    track.standing.plan = plan;
    track.published_mark = job.mark;
    track.ForgetCausesUpTo(job.mark);
  }
}

void Replanner::Conclude(const Job& job, const JobResult& result, absl::Time steady) {
  if (job.kind == Job::Kind::kCatchUp)
    return EndCatchUp(job, absl::OkStatus(), result.finish_lower_bound, job.now);
  if (result.settled && job.large) QueueCatchUp(job, result);
  // A search is of use only if the whole group is as the repair found it.
  const bool is_current = std::ranges::all_of(job.orders, [&](const JobOrder& order) {
    const Track* track = TrackIn(job, order.id());
    return track != nullptr && track->stage != Stage::kRepairingOutdated;
  });
  for (size_t i = 0; i < job.orders.size(); ++i) {
    const JobOrder& order = job.orders[i];
    Track* track = TrackIn(job, order.id());
    if (track == nullptr) continue;
    const OrderRecord& record = floor_.orders().at(order.id());
    track->standing.failure = absl::OkStatus();
    // A large group's plans are brought into line by catch-ups, so readers do not wait for them.
    track->left_behind = job.orders.size() > 1 && !job.large && !IsUnchangedSince(job, order.id());
    if (record.order().product_revision() == order.state->order.product_revision()) {
      track->memory = result.floor.units[i];
    }
    if (result.settled) {
      if (!job.large && IsUnchangedSince(job, order.id())) track->ForgetCausesUpTo(job.mark);
      if (!job.large) track->standing.finish_lower_bound = result.finish_lower_bound;
      track->alarm = result.alarms[i];
      Settle(order.id(), *track, steady);
    } else if (!is_current) {
      Enqueue(order.id(), *track);
    }
  }
  if (!result.settled && is_current) StartSearch(job, result);
}

bool Replanner::IsBetweenSchedules() const {
  return std::ranges::any_of(
      tracks_, [](const auto& entry) { return entry.second.left_behind && entry.second.round; });
}

void Replanner::StartSearch(const Job& job, const JobResult& result) {
  const auto search = std::make_shared<Job>(job);
  search->kind = Job::Kind::kSearch;
  search->floor = result.floor;
  search->cancelled = std::make_shared<std::atomic<bool>>(false);
  for (JobOrder& order : search->orders) {
    Track& track = tracks_.at(order.id());
    order.shown = track.standing.plan;
    track.stage = Stage::kSearching;
    track.job = search;
  }
  searches_.push_back(search);
}

void Replanner::Settle(const std::string& order_id, Track& track, absl::Time steady) {
  if (track.stage == Stage::kRepairingOutdated) {
    const bool was_answered = IsUnchangedSince(*track.job, order_id);
    track.round = {was_answered ? track.backlog->first_revision : track.round->first_revision,
                   steady + limits_.time};
    track.alarm = {};
    return Enqueue(order_id, track);
  }
  Leave(track, Stage::kSettled);
  track.round.reset();
  track.reach = Reach::kTimes;
  ForgetIfDone(order_id, track);
}

void Replanner::ForgetIfDone(const std::string& order_id, const Track& track) {
  if (track.stage == Stage::kSettled && !track.owed_catch_up &&
      !floor_.live_orders().contains(order_id))
    Forget(order_id);
}

void Replanner::AwaitStore(const Job& job, absl::Time now) {
  const absl::Status why = absl::UnavailableError("the plan could not be stored");
  if (job.kind == Job::Kind::kCatchUp) return EndCatchUp(job, why, 0, now);
  for (const JobOrder& order : job.orders) {
    Track* track = TrackIn(job, order.id());
    if (track == nullptr) continue;
    track->standing.failure = why;
    Leave(*track, Stage::kAwaitingStore);
    track->alarm = {schedule::RoundedUp(now + absl::Seconds(1))};
  }
}

void Replanner::Fail(const Job& job, const absl::Status& why,
                     const std::vector<std::pair<int, absl::Status>>& unplannable,
                     absl::Time steady) {
  if (job.kind == Job::Kind::kCatchUp) return EndCatchUp(job, why, 0, job.now);
  for (int i = 0; i < std::ssize(job.orders); ++i) {
    const std::string& id = job.orders[i].id();
    Track* track = TrackIn(job, id);
    if (track == nullptr) continue;
    const auto own = std::ranges::find(unplannable, i, &std::pair<int, absl::Status>::first);
    if (!unplannable.empty() && own == unplannable.end()) {
      Enqueue(id, *track);
      continue;
    }
    track->standing.failure = own != unplannable.end() ? own->second : why;
    const bool is_left_out = own != unplannable.end() && track->stage == Stage::kRepairing &&
                             floor_.live_orders().contains(id);
    Settle(id, *track, steady);
    if (is_left_out) track->stage = Stage::kUnplannable;
  }
}

}  // namespace rejig
