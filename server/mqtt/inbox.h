#ifndef REJIG_SERVER_MQTT_INBOX_H_
#define REJIG_SERVER_MQTT_INBOX_H_

#include <map>
#include <string>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "absl/time/time.h"
#include "rejig/v1/resource_status.pb.h"
#include "server/api/calls.h"

namespace rejig::mqtt {

// The broker has checked the sender's credentials, so its reports count as an operator's.
api::CallContext BrokerContext();

// Turns sensors' messages into reports. Not thread-safe.
class Inbox {
 public:
  // The topic is what follows "PREFIX/sources/". An error says why the message was dropped.
  absl::Status Receive(absl::string_view topic, absl::string_view payload, bool retained,
                       absl::Time now);

  // Reports what has come. While the daemon stands by or cannot write, the newest report on each
  // resource is kept for the next time.
  void Deliver(api::Calls& calls);

  bool empty() const { return undelivered_.empty(); }

 private:
  void MarkUnknown(const std::string& source, absl::Time now);

  // By resource.
  std::map<std::string, std::string> sources_;
  std::map<std::string, v1::ResourceStatus> undelivered_;
};

}  // namespace rejig::mqtt

#endif  // REJIG_SERVER_MQTT_INBOX_H_
