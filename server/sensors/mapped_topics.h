#ifndef REJIG_SERVER_SENSORS_MAPPED_TOPICS_H_
#define REJIG_SERVER_SENSORS_MAPPED_TOPICS_H_

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "server/sensors/readings.h"

namespace rejig::sensors {

// Reads the plant's own topics, as the sensors that have a topic describe them. Not thread-safe.
class MappedTopics {
 public:
  // Both must outlive it.
  MappedTopics(const std::vector<Sensor>& sensors, Readings& readings);

  std::set<std::string> Filters() const;
  // OK too for a topic that concerns no sensor. An error says why the message was of no use.
  absl::Status Receive(const std::string& topic, absl::string_view payload, bool retained);

 private:
  using Levels = std::vector<std::string>;

  struct Heard {
    // The topic levels that stood where the filter has a +.
    Levels levels;
    // Unset while only the source's last will has been heard.
    std::optional<Reading> reading;
  };

  struct Track {
    const Sensor* sensor;
    // By resource.
    std::map<std::string, Heard> heard;
    // The levels under each + of the will topics that say offline.
    std::set<Levels> offline;

    Levels WillLevels(const Levels& levels) const;
  };

  class Payload;

  absl::Status ReadValue(Track& track, const std::string& topic, const Levels& levels,
                         Payload& payload, bool retained);
  void ReadWill(Track& track, const std::string& topic, const Levels& levels, bool offline,
                bool retained);

  Readings& readings_;
  std::vector<Track> tracks_;
};

}  // namespace rejig::sensors

#endif  // REJIG_SERVER_SENSORS_MAPPED_TOPICS_H_
