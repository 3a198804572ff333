#ifndef REJIG_SERVER_DOORS_MQTT_PUBLISHER_H_
#define REJIG_SERVER_DOORS_MQTT_PUBLISHER_H_

#include <functional>
#include <map>
#include <string>

#include "server/doors/mqtt/link.h"
#include "server/doors/mqtt/monitor.h"
#include "server/doors/mqtt/outbox.h"
#include "server/doors/mqtt/size_limit.h"

namespace rejig::mqtt {

// The connection by which the leader keeps each station's retained topics current. Whatever a
// broker does about a plan that it dislikes, it does to this connection and not to the listener's.
class Publisher : private Link::Purpose {
 public:
  // `leads` must not block. The references must outlive it.
  Publisher(const LinkOptions& link, const std::string& prefix, api::Calls& calls,
            std::function<bool()> leads, Monitor& monitor);
  ~Publisher() override;

  absl::Status Start() { return link_.Start(); }

 private:
  struct Post {
    std::string topic;
    std::string payload;
    // What replaces the payload if that is too large, so that no older plan stays retained.
    std::string heading;

    // An upper bound on the size of the packet.
    size_t size() const { return topic.size() + payload.size() + 10; }
  };

  bool IsWanted() override { return leads_(); }
  void OnConnect() override;
  void OnMessage(const std::string& topic, absl::string_view payload, bool retained) override;
  void OnConfirm(int message_id, const absl::Status& answer) override;
  void OnTurn() override;
  void OnClose(const std::string& cause) override;

  void Queue(const std::string& station_id, const v1::Plan* plan);
  void Withhold(Post& post);
  void SendWhatFits();
  size_t LargestUnconfirmed() const;

  const std::string stations_;
  const std::function<bool()> leads_;
  Monitor& monitor_;
  Link link_;
  // The rest belongs to the link's thread.
  Outbox outbox_;
  SizeLimit limit_;
  // By topic.
  std::map<std::string, Post> waiting_;
  // By message id.
  std::map<int, Post> unconfirmed_;
  // Until this time, the publisher reads the station topics that the broker has retained.
  absl::Time survey_until_;
};

}  // namespace rejig::mqtt

#endif  // REJIG_SERVER_DOORS_MQTT_PUBLISHER_H_
