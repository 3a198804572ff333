#include "server/doors/mqtt/door.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "engine/base/status_macros.h"
#include "server/api/secrets.h"
#include "server/doors/mqtt/herald.h"
#include "server/doors/mqtt/listener.h"
#include "server/doors/mqtt/publisher.h"

namespace rejig::mqtt {
namespace {

class BrokerDoor : public Door {
 public:
  explicit BrokerDoor(DoorOptions options) : options_(std::move(options)) {}

  // The herald and the listener call each other.
  ~BrokerDoor() override {
    if (herald_) herald_->Stop();
  }

  absl::Status Start(const LinkOptions& link, api::Calls& calls, const Leadership& leadership,
                     Monitor& monitor) {
    // Every broker takes an id of up to 23 letters and digits.
    const auto link_for = [&](const std::string& job, bool tries_version_5) {
      LinkOptions own = link;
      own.client_id += options_.client_id.empty() ? job : "-" + job;
      own.tries_version_5 = tries_version_5;
      return own;
    };
    if (std::ranges::any_of(options_.sensors,
                            [](const auto& sensor) { return !sensor.node.empty(); })) {
      herald_.emplace(
          link_for("host", false), options_.sparkplug_host_id,
          [this, leads = leadership.leads] { return leads() && listener_->is_connected(); },
          monitor);
    }
    listener_.emplace(link, options_.prefix, options_.sensors, calls, leadership, monitor,
                      [this](const std::string& topic) { herald_->AskForBirth(topic); });
    publisher_.emplace(link_for("plans", true), options_.prefix, calls, leadership.leads, monitor);
    REJIG_RETURN_IF_ERROR(listener_->Start());
    if (herald_) REJIG_RETURN_IF_ERROR(herald_->Start());
    return publisher_->Start();
  }

 private:
  const DoorOptions options_;
  std::optional<Herald> herald_;
  std::optional<Listener> listener_;
  std::optional<Publisher> publisher_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Door>> Door::Open(const DoorOptions& options, api::Calls& calls,
                                                 const Leadership& leadership, Monitor& monitor) {
  LinkOptions link{.authority_file = options.authority_file, .client_id = options.client_id};
  REJIG_ASSIGN_OR_RETURN(link.broker, ParseBrokerUrl(options.url));
  if (options.prefix.empty() || options.prefix.find_first_of("+#") != std::string::npos)
    return absl::InvalidArgumentError("--mqtt-prefix: it is empty, or holds + or #");
  if (options.sparkplug_host_id.find_first_of("+#/") != std::string::npos)
    return absl::InvalidArgumentError("--sparkplug-host-id: it holds +, # or /");
  if (!link.broker.tls && !options.authority_file.empty())
    return absl::InvalidArgumentError("--mqtt-ca: it needs an mqtts:// URL");
  if (!options.password.empty()) link.broker.password = options.password;
  if (link.authority_file.empty()) link.authority_file = "/etc/ssl/certs/ca-certificates.crt";
  if (link.client_id.empty()) link.client_id = "rejig" + api::RandomLetters(12);
  auto door = std::make_unique<BrokerDoor>(options);
  REJIG_RETURN_IF_ERROR(door->Start(link, calls, leadership, monitor));
  return door;
}

}  // namespace rejig::mqtt
