#include "server/sensors/sparkplug_node.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "engine/formats/spelling.h"

namespace rejig::sensors {
namespace {

// Births can be large, so a node is asked no more often than this, and less often if it is silent.
constexpr absl::Duration kLeastBetweenRequests = absl::Seconds(2);
constexpr size_t kMostEarlyMessages = 64;

}  // namespace

void SparkplugNode::Add(const Sensor& sensor) { sensors_.emplace(sensor.device, &sensor); }

void SparkplugNode::Receive(Message message, absl::Time now) {
  if (message.type == "NBIRTH") return Begin(message, now);
  if (message.type == "NDEATH") return End(message, now);
  if (state_ == State::kAlive) return Sequence(std::move(message), now);
  // The node has shown that it is there, so ask it for a birth soon.
  ask_at_ = std::min(ask_at_, asked_at_ + kBirthTime / 2);
  // After a death this may be a straggler, which must not revive anything.
  if (state_ == State::kUnborn) Apply(message, now);
}

void SparkplugNode::Begin(const Message& birth, absl::Time now) {
  state_ = State::kAlive;
  birth_death_sequence_ = BirthDeathSequence(birth.payload);
  next_sequence_ = static_cast<uint8_t>(birth.payload.seq() + 1);
  early_.clear();
  births_.clear();
  ask_at_ = absl::InfiniteFuture();
  unanswered_ = 0;
  // The births of the node's devices are still to come.
  doubted_.clear();
  Doubt(now + kBirthTime);
  ReadBirth(birth);
}

void SparkplugNode::End(const Message& death, absl::Time now) {
  // The will of an old connection can arrive after the birth of a new one.
  const std::optional<uint64_t> sequence = BirthDeathSequence(death.payload);
  if (state_ == State::kAlive && sequence && birth_death_sequence_ &&
      sequence != birth_death_sequence_)
    return;
  // Some nodes never change that number, so even a dead one is asked for a birth.
  LoseTrack(now);
  state_ = State::kDead;
  for (const auto& [device, sensor] : sensors_)
    Settle(*sensor, v1::AVAILABILITY_UNKNOWN, "its Sparkplug node went offline");
}

void SparkplugNode::Sequence(Message message, absl::Time now) {
  if (!message.payload.has_seq()) return Apply(message, now);
  const auto sequence = static_cast<uint8_t>(message.payload.seq());
  // Overlapping subscriptions deliver a message twice.
  if (static_cast<uint8_t>(sequence + 1) == next_sequence_) return;
  if (early_.empty()) reorder_until_ = now + kReorderTime;
  early_[sequence] = std::move(message);
  while (auto due = early_.extract(next_sequence_)) {
    ++next_sequence_;
    Apply(due.mapped(), now);
  }
  if (early_.size() > kMostEarlyMessages) GiveUpWaiting(now);
}

void SparkplugNode::GiveUpWaiting(absl::Time now) {
  Complain("", "a message is missing from its sequence, so it is asked for a new birth");
  const std::map<uint8_t, Message> early = std::exchange(early_, {});
  // What went missing may have been a birth with other aliases, so only names count from here on.
  LoseTrack(now);
  // The other half of the numbers belong to messages that are late, and out of date.
  for (int ahead = 0; ahead < 128; ++ahead) {
    const auto message = early.find(static_cast<uint8_t>(next_sequence_ + ahead));
    if (message != early.end()) Apply(message->second, now);
  }
}

void SparkplugNode::Apply(const Message& message, absl::Time now) {
  if (!sensors_.contains(message.device)) return;
  if (message.type == "DBIRTH") return ReadBirth(message);
  if (message.type == "DDEATH") {
    births_.erase(message.device);
    for (const auto& [device, sensor] : sensors_) {
      if (device == message.device)
        Settle(*sensor, v1::AVAILABILITY_UNKNOWN, "its Sparkplug device went offline");
    }
    return;
  }
  if (ReadData(message) || state_ != State::kAlive) return;
  Complain(message.device,
           "it sends data that no birth has announced, so it is asked for a new one");
  ask_at_ = std::min(ask_at_, now);
  for (const auto& [device, sensor] : sensors_) {
    if (device == message.device) doubted_.try_emplace(sensor, now + kBirthTime);
  }
}

void SparkplugNode::ReadBirth(const Message& birth) {
  if (!sensors_.contains(birth.device)) return;
  Birth& known = births_[birth.device] = {};
  for (const SparkplugMetric& metric : birth.payload.metrics()) {
    if (metric.has_alias()) known.names_by_alias[metric.alias()] = metric.name();
    ForEachMember(metric.name(), metric,
                  [&](const std::string& name, const SparkplugMetric& member) {
                    known.datatypes[name] = member.datatype();
                    ReadMetric(birth.device, name, member, member.datatype());
                  });
  }
  for (const auto& [device, sensor] : sensors_) {
    if (device != birth.device || known.datatypes.contains(sensor->metric)) continue;
    if (sensor->metric.empty()) {
      Settle(*sensor, v1::AVAILABILITY_UP, "");
      continue;
    }
    std::vector<std::string> names;
    names.reserve(known.datatypes.size());
    for (const auto& [name, datatype] : known.datatypes) names.push_back(name);
    Complain(device, absl::StrCat("its birth has no metric ", Quoted(sensor->metric),
                                  DidYouMean(sensor->metric, names)));
    Settle(*sensor, v1::AVAILABILITY_UNKNOWN, "its Sparkplug metric is missing");
  }
}

bool SparkplugNode::ReadData(const Message& data) {
  const Birth none;
  const auto birth = births_.find(data.device);
  const Birth& known = birth != births_.end() ? birth->second : none;
  bool announced = birth != births_.end();
  for (const SparkplugMetric& metric : data.payload.metrics()) {
    if (metric.is_historical()) continue;
    std::string name = metric.name();
    if (name.empty()) {
      const auto alias = known.names_by_alias.find(metric.alias());
      announced &= metric.has_alias() && alias != known.names_by_alias.end();
      if (!metric.has_alias() || alias == known.names_by_alias.end()) continue;
      name = alias->second;
    }
    ForEachMember(name, metric, [&](const std::string& path, const SparkplugMetric& member) {
      const auto datatype = known.datatypes.find(path);
      ReadMetric(data.device, path, member,
                 datatype != known.datatypes.end() ? datatype->second : 0);
    });
  }
  return announced;
}

void SparkplugNode::ReadMetric(const std::string& device, const std::string& name,
                               const SparkplugMetric& metric, uint32_t datatype) {
  for (auto [entry, end] = sensors_.equal_range(device); entry != end; ++entry) {
    const Sensor& sensor = *entry->second;
    if (name.empty() || sensor.metric != name) continue;
    Reading reading = readings_.Interpret(sensor, SourceOf(device), ValueText(metric, datatype));
    Settle(sensor, reading.availability, std::move(reading.reason));
  }
}

void SparkplugNode::LoseTrack(absl::Time now) {
  if (state_ == State::kAlive) state_ = State::kUnborn;
  births_.clear();
  early_.clear();
  ask_at_ = now;
  unanswered_ = 0;
  if (state_ != State::kDead) Doubt(now + kBirthTime);
}

void SparkplugNode::BeginAsking(absl::Time now) {
  ask_at_ = now;
  unanswered_ = 0;
  // The node has not been asked yet, so its time to answer starts now.
  for (auto& [sensor, until] : doubted_) until = now + kBirthTime;
}

bool SparkplugNode::Tick(absl::Time now, bool may_ask) {
  if (!early_.empty() && now >= reorder_until_) GiveUpWaiting(now);
  if (!may_ask) return false;
  for (const auto& [sensor, until] : std::map(doubted_)) {
    if (now < until) continue;
    Complain(sensor->device, "no birth has come from it within 10 s");
    Settle(*sensor, v1::AVAILABILITY_UNKNOWN, "its Sparkplug source does not answer");
  }
  if (now < std::max(ask_at_, asked_at_ + kLeastBetweenRequests)) return false;
  asked_at_ = now;
  const absl::Duration pause = kLeastBetweenRequests * (1 << std::min(unanswered_++, 5));
  ask_at_ = state_ == State::kAlive ? absl::InfiniteFuture() : now + pause;
  return true;
}

void SparkplugNode::Doubt(absl::Time until) {
  for (const auto& [device, sensor] : sensors_) doubted_.try_emplace(sensor, until);
}

void SparkplugNode::Settle(const Sensor& sensor, v1::Availability availability,
                           std::string reason) {
  doubted_.erase(&sensor);
  readings_.Set(sensor.resource[0].text, sensor,
                {SourceOf(sensor.device), availability, std::move(reason)});
}

void SparkplugNode::Complain(const std::string& device, const std::string& text) const {
  const std::string line = absl::StrCat("Sparkplug ", Quoted(SourceOf(device)), ": ", text);
  readings_.sink().Complain(line, line);
}

std::string SparkplugNode::SourceOf(const std::string& device) const {
  return device.empty() ? name_ : absl::StrCat(name_, "/", device);
}

}  // namespace rejig::sensors
