#include "server/doors/mqtt/publisher.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "engine/base/faults.h"
#include "engine/formats/json.h"

namespace rejig::mqtt {
namespace {

constexpr size_t kMostUnconfirmed = 20;

v1::Plan HeadingOf(v1::Plan plan) {
  plan.clear_steps();
  plan.clear_moves();
  plan.clear_causes();
  return plan;
}

// The station's running steps, and its first few that are not started.
v1::Plan NextStepsOf(const v1::Plan& plan, const std::string& station_id, v1::Plan heading) {
  int room = 5;
  for (const v1::Step& step : plan.steps()) {
    const bool is_here = step.station_id().empty() || step.station_id() == station_id;
    if (!is_here || step.state() == v1::STEP_STATE_DONE) continue;
    if (step.state() != v1::STEP_STATE_RUNNING && room-- <= 0) continue;
    (*heading.add_steps() = step).clear_stops();
  }
  return heading;
}

}  // namespace

Publisher::Publisher(const LinkOptions& link, const std::string& prefix, api::Calls& calls,
                     std::function<bool()> leads, Monitor& monitor)
    : stations_(prefix + "/stations/"),
      leads_(std::move(leads)),
      monitor_(monitor),
      link_(link, *this),
      outbox_(calls, [this] { link_.Wake(); }) {}

Publisher::~Publisher() { link_.Stop(); }

void Publisher::OnConnect() {
  monitor_.SetPublishing(true);
  // Only the broker knows of a station whose last order ended while no daemon could say so.
  link_.Subscribe(stations_ + "+/+", 0);
  survey_until_ = SteadyNow() + absl::Seconds(10);
}

void Publisher::OnMessage(const std::string& topic, absl::string_view /*payload*/, bool retained) {
  absl::string_view level = absl::StripPrefix(topic, stations_);
  if (!retained || !(absl::ConsumeSuffix(&level, "/plan") || absl::ConsumeSuffix(&level, "/next")))
    return;
  if (const absl::StatusOr<std::string> station_id = DecodeLevel(level); station_id.ok())
    outbox_.Include(*station_id);
}

void Publisher::OnTurn() {
  // If the process has been frozen, the waiting plans could replace those of a successor.
  if (!leads_()) return;
  if (SteadyNow() > survey_until_ && link_.IsDrained()) link_.Unsubscribe(stations_ + "+/+");
  // Fetch plans only once the last ones are sent, so that behind a slow broker the mailboxes skip
  // to the newest.
  if (waiting_.empty()) {
    // Pump fails when the daemon ceases to lead, and begins afresh the next time.
    outbox_
        .Pump([this](const std::string& station_id, const v1::Plan* plan) {
          Queue(station_id, plan);
        })
        .IgnoreError();
  }
  SendWhatFits();
}

void Publisher::Queue(const std::string& station_id, const v1::Plan* plan) {
  Post whole{absl::StrCat(stations_, EncodeLevel(station_id), "/plan")};
  Post next{absl::StrCat(stations_, EncodeLevel(station_id), "/next")};
  if (plan != nullptr) {
    const v1::Plan heading = HeadingOf(*plan);
    whole.payload = ToJsonLine(*plan);
    next.payload = ToJsonLine(NextStepsOf(*plan, station_id, heading));
    whole.heading = next.heading = ToJsonLine(heading);
  }
  for (Post* post : {&whole, &next}) waiting_[post->topic] = *post;
}

void Publisher::Withhold(Post& post) {
  monitor_.Count(Tally::kWithheldPlan);
  monitor_.Note(post.topic, absl::StrCat("the broker does not take ", post.size(), " bytes, so ",
                                         Quoted(post.topic), " holds the plan without its steps"));
  post.payload = post.heading;
}

size_t Publisher::LargestUnconfirmed() const {
  size_t largest = 0;
  for (const auto& [id, post] : unconfirmed_) largest = std::max(largest, post.size());
  return largest;
}

void Publisher::SendWhatFits() {
  while (!waiting_.empty() && unconfirmed_.size() < kMostUnconfirmed &&
         !limit_.IsUntried(LargestUnconfirmed())) {
    // Smallest first, so that a plan which ends the connection holds up no other.
    const auto smallest = std::ranges::min_element(
        waiting_, {}, [](const auto& entry) { return entry.second.size(); });
    Post& post = smallest->second;
    const bool fits = post.size() <= link_.packet_limit().value_or(post.size()) &&
                      limit_.Allows(post.size(), SteadyNow());
    if (!fits && post.payload != post.heading) Withhold(post);
    if (limit_.IsUntried(post.size()) && !unconfirmed_.empty()) return;
    if (const absl::StatusOr<int> id = link_.Publish(post.topic, post.payload, 1, true); id.ok()) {
      unconfirmed_[*id] = std::move(post);
    } else {
      monitor_.Note(post.topic, absl::StrCat("cannot publish on ", Quoted(post.topic), ": ",
                                             id.status().message()));
    }
    waiting_.erase(smallest);
    // The mailboxes were not read while plans were waiting.
    if (waiting_.empty()) link_.Wake();
  }
}

void Publisher::OnConfirm(int message_id, const absl::Status& answer) {
  auto confirmed = unconfirmed_.extract(message_id);
  if (confirmed.empty()) return;
  Post& post = confirmed.mapped();
  if (answer.ok()) return limit_.NoteTaken(post.size());
  if (absl::IsOutOfRange(answer) && post.payload != post.heading) {
    limit_.NoteRefused(post.size(), SteadyNow());
    const bool is_newest = std::ranges::none_of(
        unconfirmed_, [&](const auto& other) { return other.second.topic == post.topic; });
    if (is_newest) waiting_.try_emplace(post.topic, post);
    return;
  }
  monitor_.Count(Tally::kWithheldPlan);
  monitor_.Note(post.topic,
                absl::StrCat("the broker refuses ", Quoted(post.topic), ": ", answer.message()));
}

void Publisher::OnClose(const std::string& cause) {
  monitor_.SetPublishing(false);
  if (!cause.empty()) {
    limit_.NoteLost(LargestUnconfirmed(), SteadyNow());
    monitor_.Note("publisher", "the connection for plans failed: " + cause);
  }
  waiting_.clear();
  unconfirmed_.clear();
  outbox_.Reset();
}

}  // namespace rejig::mqtt
