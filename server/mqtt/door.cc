#include "server/mqtt/door.h"

#include <mosquitto.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <thread>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "absl/time/clock.h"
#include "engine/model/faults.h"
#include "engine/model/status_macros.h"
#include "server/mqtt/inbox.h"
#include "server/mqtt/outbox.h"
#include "server/mqtt/topics.h"
#include "spdlog/spdlog.h"

namespace rejig::mqtt {
namespace {

constexpr int kAtLeastOnce = 1;

// The library's own loop gives up for good on some errors, and its select() fails once a thousand
// files are open, so this runs one of its own.
class MosquittoDoor : public Door {
 public:
  MosquittoDoor(DoorOptions options, BrokerAddress broker, api::Calls& calls)
      : options_(std::move(options)),
        broker_(std::move(broker)),
        calls_(calls),
        outbox_(calls, [this] { Wake(); }) {}

  ~MosquittoDoor() override {
    stopping_ = true;
    Wake();
    if (thread_.joinable()) thread_.join();
    outbox_.Reset();
    mosquitto_destroy(client_);
    close(bell_);
  }

  absl::Status Start() {
    mosquitto_lib_init();
    REJIG_RETURN_IF_ERROR(NewClient());
    thread_ = std::thread([this] { Run(); });
    return absl::OkStatus();
  }

 private:
  // A fresh one for each connection, so that no old plan is left in its queue.
  absl::Status NewClient() {
    mosquitto_destroy(client_);
    client_ = mosquitto_new(nullptr, true, this);
    mosquitto_int_option(client_, MOSQ_OPT_TCP_NODELAY, 1);
    const std::string& password = options_.password.empty() ? broker_.password : options_.password;
    if (!broker_.user.empty())
      mosquitto_username_pw_set(client_, broker_.user.c_str(), password.c_str());
    mosquitto_connect_callback_set(client_, [](mosquitto*, void* door, int code) {
      static_cast<MosquittoDoor*>(door)->OnConnect(code);
    });
    mosquitto_message_callback_set(client_,
                                   [](mosquitto*, void* door, const mosquitto_message* message) {
                                     static_cast<MosquittoDoor*>(door)->OnMessage(*message);
                                   });
    mosquitto_subscribe_callback_set(client_,
                                     [](mosquitto*, void* door, int, int, const int* granted) {
                                       static_cast<MosquittoDoor*>(door)->OnSubscribe(*granted);
                                     });
    mosquitto_publish_callback_set(client_, [](mosquitto*, void* door, int) {
      --static_cast<MosquittoDoor*>(door)->unconfirmed_;
    });
    const std::string authority = options_.authority_file.empty()
                                      ? "/etc/ssl/certs/ca-certificates.crt"
                                      : options_.authority_file;
    if (broker_.tls && mosquitto_tls_set(client_, authority.c_str(), nullptr, nullptr, nullptr,
                                         nullptr) != MOSQ_ERR_SUCCESS) {
      return absl::InvalidArgumentError("--mqtt-ca: cannot read " + Quoted(authority));
    }
    return absl::OkStatus();
  }

  void Wake() const { eventfd_write(bell_, 1); }

  // For a second at most, which paces the retries and the keep-alives.
  void Wait(int socket) {
    const int events = POLLIN | (mosquitto_want_write(client_) ? POLLOUT : 0);
    std::array<pollfd, 2> waits = {{{bell_, POLLIN}, {socket, static_cast<int16_t>(events)}}};
    poll(waits.data(), waits.size(), 1000);
    eventfd_t rings = 0;
    eventfd_read(bell_, &rings);
  }

  void Run() {
    while (!stopping_) {
      constexpr int kKeepAliveSeconds = 10;
      int code = mosquitto_connect(client_, broker_.host.c_str(), broker_.port, kKeepAliveSeconds);
      while (code == MOSQ_ERR_SUCCESS && !stopping_) code = Turn();
      if (stopping_) break;
      if (code != MOSQ_ERR_CONN_REFUSED) Complain(mosquitto_strerror(code));
      connected_ = false;
      unconfirmed_ = 0;
      outbox_.Reset();
      NewClient().IgnoreError();
      inbox_.Deliver(calls_);
      for (int i = 0; i < 10 && !stopping_; ++i) absl::SleepFor(absl::Milliseconds(100));
    }
    mosquitto_disconnect(client_);
  }

  int Turn() {
    // After one message, TLS may hold more that poll() cannot see.
    if (!std::exchange(heard_, false)) Wait(mosquitto_socket(client_));
    int code = mosquitto_loop_read(client_, 1);
    if (code == MOSQ_ERR_SUCCESS) code = mosquitto_loop_write(client_, 1);
    if (code == MOSQ_ERR_SUCCESS) code = mosquitto_loop_misc(client_);
    inbox_.Deliver(calls_);
    // Behind a slow broker, the mailboxes skip to the newest plans.
    if (connected_ && unconfirmed_ < 100) {
      // A standby has no plans to publish, and asks again.
      outbox_
          .Pump([this](const std::string& station_id, const std::string& payload) {
            Publish(station_id, payload);
          })
          .IgnoreError();
    }
    return code;
  }

  void Publish(const std::string& station_id, const std::string& payload) {
    const std::string topic =
        absl::StrCat(options_.prefix, "/stations/", EncodeLevel(station_id), "/plan");
    const int code =
        mosquitto_publish(client_, nullptr, topic.c_str(), static_cast<int>(payload.size()),
                          payload.data(), kAtLeastOnce, true);
    unconfirmed_ += code == MOSQ_ERR_SUCCESS;
    if (code != MOSQ_ERR_SUCCESS)
      spdlog::warn("MQTT: cannot publish on {}: {}", Quoted(topic), mosquitto_strerror(code));
  }

  void OnConnect(int code) {
    if (code != 0) return Complain(mosquitto_connack_string(code));
    connected_ = true;
    mosquitto_subscribe(client_, nullptr, (options_.prefix + "/sources/#").c_str(), kAtLeastOnce);
  }

  void OnSubscribe(int granted) {
    if (granted > kAtLeastOnce) return Complain("it refuses the subscription");
    complaint_.clear();
    spdlog::info("MQTT: subscribed at {}:{}", broker_.host, broker_.port);
  }

  void OnMessage(const mosquitto_message& message) {
    heard_ = true;
    const absl::string_view payload(static_cast<const char*>(message.payload), message.payloadlen);
    const absl::Time now = absl::Now();
    const absl::Status status =
        inbox_.Receive(absl::StripPrefix(message.topic, options_.prefix + "/sources/"), payload,
                       message.retain, now);
    // A broken sensor must not fill the log.
    if (status.ok() || now - warned_ < absl::Seconds(1)) return;
    warned_ = now;
    spdlog::warn("MQTT: dropped a message on {}: {}", Quoted(message.topic),
                 Escaped(status.message()));
  }

  void Complain(const std::string& cause) {
    if (std::exchange(complaint_, cause) != cause)
      spdlog::warn("MQTT: trying {}:{} again: {}", broker_.host, broker_.port, cause);
  }

  const DoorOptions options_;
  const BrokerAddress broker_;
  api::Calls& calls_;
  const int bell_ = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
  std::atomic<bool> stopping_ = false;
  // The rest belongs to the thread.
  mosquitto* client_ = nullptr;
  Inbox inbox_;
  Outbox outbox_;
  bool connected_ = false;
  bool heard_ = false;
  int unconfirmed_ = 0;
  std::string complaint_;
  absl::Time warned_;
  std::thread thread_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Door>> Door::Open(const DoorOptions& options, api::Calls& calls) {
  REJIG_ASSIGN_OR_RETURN(BrokerAddress broker, ParseBrokerUrl(options.url));
  if (options.prefix.empty() ||
      mosquitto_pub_topic_check(options.prefix.c_str()) != MOSQ_ERR_SUCCESS) {
    return absl::InvalidArgumentError("--mqtt-prefix: it is empty, or holds + or #");
  }
  if (!broker.tls && !options.authority_file.empty())
    return absl::InvalidArgumentError("--mqtt-ca: it needs an mqtts:// URL");
  auto door = std::make_unique<MosquittoDoor>(options, std::move(broker), calls);
  REJIG_RETURN_IF_ERROR(door->Start());
  return door;
}

}  // namespace rejig::mqtt
