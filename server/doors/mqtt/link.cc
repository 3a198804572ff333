#include "server/doors/mqtt/link.h"

#include <mosquitto.h>
#include <mqtt_protocol.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "engine/base/faults.h"
#include "engine/base/status_macros.h"

namespace rejig::mqtt {
namespace {

constexpr int kKeepAliveSeconds = 10;
constexpr int kTurnMilliseconds = 250;

Link& LinkOf(void* link) { return *static_cast<Link*>(link); }

std::string Explain(int code) {
  // The library has no message for this error.
  return code == MOSQ_ERR_KEEPALIVE ? "it has stopped answering" : mosquitto_strerror(code);
}

}  // namespace

Link::Link(LinkOptions options, Purpose& purpose)
    : options_(std::move(options)),
      purpose_(purpose),
      wake_file_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)),
      speaks_version_5_(options_.tries_version_5) {}

Link::~Link() {
  Stop();
  mosquitto_destroy(client_);
  close(wake_file_);
}

absl::Status Link::Start() {
  [[maybe_unused]] static const int kReady = mosquitto_lib_init();
  REJIG_RETURN_IF_ERROR(NewClient());
  thread_ = std::thread(&Link::Run, this);
  return absl::OkStatus();
}

void Link::Stop() {
  stopping_ = true;
  pause_.Stop();
  Wake();
  if (thread_.joinable()) thread_.join();
}

void Link::Wake() const { eventfd_write(wake_file_, 1); }

// A fresh client for each connection, so that no old message is left in its queue.
absl::Status Link::NewClient() {
  mosquitto_destroy(client_);
  client_ = mosquitto_new(options_.client_id.c_str(), true, this);
  if (client_ == nullptr)
    return absl::InvalidArgumentError("--mqtt-client-id: it holds a character that MQTT forbids");
  mosquitto_int_option(client_, MOSQ_OPT_TCP_NODELAY, 1);
  mosquitto_int_option(client_, MOSQ_OPT_PROTOCOL_VERSION,
                       speaks_version_5_ ? MQTT_PROTOCOL_V5 : MQTT_PROTOCOL_V311);
  const BrokerAddress& broker = options_.broker;
  if (!broker.user.empty())
    mosquitto_username_pw_set(client_, broker.user.c_str(), broker.password.c_str());
  SetCallbacks();
  if (broker.tls && mosquitto_tls_set(client_, options_.authority_file.c_str(), nullptr, nullptr,
                                      nullptr, nullptr) != MOSQ_ERR_SUCCESS) {
    return absl::InvalidArgumentError("--mqtt-ca: cannot read " + Quoted(options_.authority_file));
  }
  return absl::OkStatus();
}

void Link::SetCallbacks() {
  mosquitto_connect_v5_callback_set(
      client_, [](mosquitto*, void* self, int code, int, const mosquitto_property* properties) {
        Link& link = LinkOf(self);
        link.connected_ = code == 0;
        if (code != 0) {
          link.cause_ = code < 128 ? mosquitto_connack_string(code) : mosquitto_reason_string(code);
        }
        uint32_t limit = 0;
        mosquitto_property_read_int32(properties, MQTT_PROP_MAXIMUM_PACKET_SIZE, &limit, false);
        link.packet_limit_ = limit > 0 ? std::optional<size_t>(limit) : std::nullopt;
      });
  mosquitto_message_callback_set(
      client_, [](mosquitto*, void* self, const mosquitto_message* message) {
        LinkOf(self).purpose_.OnMessage(
            message->topic != nullptr ? message->topic : "",
            {static_cast<const char*>(message->payload), static_cast<size_t>(message->payloadlen)},
            message->retain);
      });
  mosquitto_subscribe_callback_set(
      client_, [](mosquitto*, void* self, int id, int count, const int* granted) {
        LinkOf(self).OnSubscribe(id, count > 0 && *granted < 128);
      });
  mosquitto_publish_v5_callback_set(
      client_, [](mosquitto*, void* self, int id, int code, const mosquitto_property*) {
        const auto kind = code == MQTT_RC_PACKET_TOO_LARGE ? absl::StatusCode::kOutOfRange
                                                           : absl::StatusCode::kPermissionDenied;
        LinkOf(self).purpose_.OnConfirm(
            id, code < 128 ? absl::OkStatus() : absl::Status(kind, mosquitto_reason_string(code)));
      });
}

// The library's own loop gives up for good on some errors, and its select() fails once a thousand
// files are open, so this runs one of its own.
void Link::Run() {
  for (absl::Duration pause; pause_.Sleep(pause);) {
    pause = absl::Milliseconds(50);
    if (!purpose_.IsWanted()) continue;
    const std::string cause = Serve();
    // A broker that knows only 3.1.1 may refuse, hang up or answer with nonsense.
    const bool falls_back = speaks_version_5_ && !connected_;
    if (!connected_) speaks_version_5_ = options_.tries_version_5 && !falls_back;
    if (!falls_back) purpose_.OnClose(cause);
    // Without a goodbye, the broker publishes the will.
    if (cause.empty() && !purpose_.Will()) mosquitto_disconnect(client_);
    NewClient().IgnoreError();
    if (!cause.empty() && !falls_back) pause = absl::Seconds(1);
  }
}

std::string Link::Serve() {
  connected_ = false;
  cause_.clear();
  subscriptions_.clear();
  if (const absl::Status made = NewClient(); !made.ok()) return std::string(made.message());
  if (const auto will = purpose_.Will()) {
    mosquitto_will_set(client_, will->first.c_str(), static_cast<int>(will->second.size()),
                       will->second.data(), 1, true);
  }
  int code = mosquitto_connect(client_, options_.broker.host.c_str(), options_.broker.port,
                               kKeepAliveSeconds);
  while (code == MOSQ_ERR_SUCCESS && cause_.empty()) {
    if (stopping_ || !purpose_.IsWanted()) return "";
    code = Turn();
  }
  return cause_.empty() ? Explain(code) : cause_;
}

int Link::Turn() {
  const int events = POLLIN | (mosquitto_want_write(client_) ? POLLOUT : 0);
  std::array<pollfd, 2> waits = {
      {{wake_file_, POLLIN}, {mosquitto_socket(client_), static_cast<int16_t>(events)}}};
  poll(waits.data(), waits.size(), kTurnMilliseconds);
  eventfd_t rings = 0;
  eventfd_read(wake_file_, &rings);

  const bool was_connected = connected_;
  int code = mosquitto_loop_read(client_, 1);
  if (connected_ && !was_connected) purpose_.OnConnect();
  if (code == MOSQ_ERR_SUCCESS) code = mosquitto_loop_write(client_, 1);
  if (code == MOSQ_ERR_SUCCESS) code = mosquitto_loop_misc(client_);
  if (code != MOSQ_ERR_SUCCESS || !connected_) return code;
  AskForSubscriptions();
  purpose_.OnTurn();
  return code;
}

void Link::Subscribe(const std::string& filter, int qos) {
  subscriptions_[filter] = {.qos = qos};
  AskForSubscriptions();
}

void Link::Unsubscribe(const std::string& filter) {
  if (subscriptions_.erase(filter) > 0) mosquitto_unsubscribe(client_, nullptr, filter.c_str());
}

void Link::AskForSubscriptions() {
  const absl::Time now = SteadyNow();
  for (auto& [filter, subscription] : subscriptions_) {
    if (subscription.granted || now < subscription.ask_at) continue;
    // An answer that never comes is as good as a refusal.
    subscription.refused |= subscription.ask_at != absl::InfinitePast();
    subscription.ask_at = now + absl::Seconds(kKeepAliveSeconds);
    mosquitto_subscribe(client_, &subscription.message_id, filter.c_str(), subscription.qos);
  }
}

void Link::OnSubscribe(int message_id, bool granted) {
  for (auto& [filter, subscription] : subscriptions_) {
    if (subscription.granted || subscription.message_id != message_id) continue;
    subscription.granted = granted;
    subscription.refused = !granted;
    subscription.ask_at = SteadyNow() + absl::Seconds(2);
  }
}

bool Link::IsSubscribed() const {
  return std::ranges::all_of(subscriptions_,
                             [](const auto& entry) { return entry.second.granted; });
}

std::string Link::RefusedFilter() const {
  const auto refused =
      std::ranges::find_if(subscriptions_, [](const auto& entry) { return entry.second.refused; });
  return refused != subscriptions_.end() ? refused->first : "";
}

absl::StatusOr<int> Link::Publish(const std::string& topic, absl::string_view payload, int qos,
                                  bool retain) {
  int id = 0;
  const int code = mosquitto_publish(client_, &id, topic.c_str(), static_cast<int>(payload.size()),
                                     payload.data(), qos, retain);
  if (code == MOSQ_ERR_SUCCESS) return id;
  return absl::UnknownError(Explain(code));
}

bool Link::IsDrained() const {
  pollfd socket{mosquitto_socket(client_), POLLIN};
  return poll(&socket, 1, 0) == 0;
}

}  // namespace rejig::mqtt
