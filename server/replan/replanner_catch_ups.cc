// The part of Replanner that writes out a large group's plans while its next repairs go on. No
// change calls a catch-up off, so the times in all plans follow within about a second, however busy
// the floor is.

#include <algorithm>

#include "server/replan/replanner.h"

namespace rejig {

void Replanner::QueueCatchUp(const Job& job, const JobResult& result) {
  const auto catch_up = std::make_shared<Job>(job);
  catch_up->kind = Job::Kind::kCatchUp;
  catch_up->floor = result.floor;
  for (const JobOrder& order : job.orders) {
    Track* track = TrackIn(job, order.id());
    if (track == nullptr) continue;
    if (!track->owed_catch_up) track->owed_catch_up = {track->round->first_revision};
    if (track->owed_catch_up->waiting) std::erase(catch_ups_, track->owed_catch_up->waiting);
    track->owed_catch_up->waiting = catch_up;
  }
  catch_ups_.push_back(catch_up);
}

// An order is in one catch-up at a time, because each builds on what the one before has published.
std::deque<std::shared_ptr<Job>>::const_iterator Replanner::NextCatchUp() const {
  const auto is_busy = [&](const JobOrder& order) {
    const auto track = tracks_.find(order.id());
    return track != tracks_.end() && track->second.owed_catch_up &&
           track->second.owed_catch_up->under_way;
  };
  return std::ranges::find_if(
      catch_ups_, [&](const auto& job) { return std::ranges::none_of(job->orders, is_busy); });
}

std::shared_ptr<Job> Replanner::TakeCatchUp() {
  std::shared_ptr<Job> job = *NextCatchUp();
  std::erase(catch_ups_, job);
  for (JobOrder& order : job->orders) {
    const auto entry = tracks_.find(order.id());
    if (entry == tracks_.end() || !entry->second.owed_catch_up) continue;
    Track& track = entry->second;
    if (track.owed_catch_up->waiting == job) track.owed_catch_up->waiting = nullptr;
    track.owed_catch_up->under_way = true;
    if (!track.standing.plan) continue;
    order.shown = track.standing.plan;
    order.owed =
        order.shown->floor_revision < std::min(job->floor_revision, track.standing.due_revision);
  }
  return job;
}

void Replanner::EndCatchUp(const Job& job, const absl::Status& outcome, Millis finish_lower_bound,
                           absl::Time now) {
  for (const JobOrder& order : job.orders) {
    const auto entry = tracks_.find(order.id());
    if (entry == tracks_.end() || !entry->second.owed_catch_up) continue;
    Track& track = entry->second;
    track.owed_catch_up->under_way = false;
    track.standing.finish_lower_bound = finish_lower_bound;
    if (!outcome.ok()) track.standing.failure = outcome;
    if (absl::IsUnavailable(outcome)) {
      if (track.stage == Stage::kSettled)
        track.alarm = {schedule::RoundedUp(now + absl::Seconds(1))};
      continue;
    }
    const bool is_answered = IsUnchangedSince(job, order.id());
    if (is_answered) track.ForgetCausesUpTo(job.mark);
    if (is_answered) track.owed_catch_up->first_revision = job.floor_revision + 1;
    // If the order has changed since the job was described, its next repair takes over.
    if (!is_answered && track.round) {
      track.round->first_revision =
          std::min(track.round->first_revision, track.owed_catch_up->first_revision);
    }
    if (!track.owed_catch_up->waiting) track.owed_catch_up.reset();
    ForgetIfDone(order.id(), track);
  }
}

}  // namespace rejig
