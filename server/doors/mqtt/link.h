#ifndef REJIG_SERVER_DOORS_MQTT_LINK_H_
#define REJIG_SERVER_DOORS_MQTT_LINK_H_

#include <atomic>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <thread>
#include <utility>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "server/clock/steady.h"
#include "server/doors/mqtt/topics.h"

struct mosquitto;

namespace rejig::mqtt {

struct LinkOptions {
  BrokerAddress broker;
  // The certificate authorities for a broker behind TLS.
  std::string authority_file;
  std::string client_id;
  // Tries MQTT 5 before 3.1.1, since only that tells why a broker refuses a message.
  bool tries_version_5 = false;
};

// One connection to the broker, made again whenever it is lost, on a thread of its own.
class Link {
 public:
  // What the link is for. Every call comes on the link's thread.
  class Purpose {
   public:
    virtual ~Purpose() = default;
    // While this is false, the link stays closed.
    virtual bool IsWanted() { return true; }
    // The topic and payload of a retained last will for the next connection.
    virtual std::optional<std::pair<std::string, std::string>> Will() { return std::nullopt; }
    virtual void OnConnect() = 0;
    virtual void OnMessage(const std::string& topic, absl::string_view payload, bool retained) = 0;
    // The broker has answered a message of QoS 1, with an error if it has refused it.
    virtual void OnConfirm(int /*message_id*/, const absl::Status& /*answer*/) {}
    // While connected: after each piece of traffic, after Wake, and four times a second.
    virtual void OnTurn() = 0;
    // The connection has ended or could not be made. The cause is empty if it is no longer wanted,
    // and a last message can then still be published.
    virtual void OnClose(const std::string& cause) = 0;
  };

  Link(LinkOptions options, Purpose& purpose);
  ~Link();

  // An error means that the options can never work.
  absl::Status Start();
  // Waits for the link's thread. A Purpose must call this before any of its members is destroyed.
  void Stop();
  // From any thread.
  void Wake() const;

  // Call the functions below only from within the Purpose's calls.

  // Asks again every two seconds for as long as the broker refuses.
  void Subscribe(const std::string& filter, int qos);
  void Unsubscribe(const std::string& filter);
  // Whether every subscription has been granted.
  bool IsSubscribed() const;
  // A filter that the broker has refused, or else empty.
  std::string RefusedFilter() const;
  // Returns the message's id.
  absl::StatusOr<int> Publish(const std::string& topic, absl::string_view payload, int qos,
                              bool retain);
  // The largest packet that the broker has said that it takes.
  std::optional<size_t> packet_limit() const { return packet_limit_; }
  // Whether all that has arrived has been read.
  bool IsDrained() const;
  // Ends the connection after this turn, so that a new one is made.
  void HangUp(std::string cause) { cause_ = std::move(cause); }

 private:
  struct Subscription {
    int qos = 0;
    int message_id = 0;
    bool granted = false;
    bool refused = false;
    absl::Time ask_at = absl::InfinitePast();
  };

  absl::Status NewClient();
  void SetCallbacks();
  void Run();
  // Returns once the connection has ended, with the cause.
  std::string Serve();
  int Turn();
  void AskForSubscriptions();
  void OnSubscribe(int message_id, bool granted);

  const LinkOptions options_;
  Purpose& purpose_;
  const int wake_file_;
  std::atomic<bool> stopping_ = false;
  Bell pause_;
  // The rest belongs to the thread.
  mosquitto* client_ = nullptr;
  bool speaks_version_5_;
  bool connected_ = false;
  std::string cause_;
  std::optional<size_t> packet_limit_;
  std::map<std::string, Subscription> subscriptions_;
  std::thread thread_;
};

}  // namespace rejig::mqtt

#endif  // REJIG_SERVER_DOORS_MQTT_LINK_H_
