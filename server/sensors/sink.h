#ifndef REJIG_SERVER_SENSORS_SINK_H_
#define REJIG_SERVER_SENSORS_SINK_H_

#include <string>

#include "rejig/v1/resource_status.pb.h"

namespace rejig::sensors {

struct Report {
  // Who says so, for the event log.
  std::string source;
  v1::ResourceStatus status;
  // Whether the broker had retained the message, so that its age is unknown.
  bool retained = false;
};

// Takes what is made of the sensors' messages.
class Sink {
 public:
  virtual ~Sink() = default;
  virtual void Take(Report report) = 0;
  // Something that a person should look at. Complaints on one subject are counted together.
  virtual void Complain(const std::string& subject, const std::string& text) = 0;
};

}  // namespace rejig::sensors

#endif  // REJIG_SERVER_SENSORS_SINK_H_
