#ifndef REJIG_SERVER_DOORS_MQTT_LEADERSHIP_H_
#define REJIG_SERVER_DOORS_MQTT_LEADERSHIP_H_

#include <cstdint>
#include <functional>

namespace rejig::mqtt {

// Where this daemon stands in its site. Both functions are called from any thread, and must not
// block.
struct Leadership {
  std::function<bool()> leads;
  // A revision that the floor has lately reached, whoever leads. -1 until one is known.
  std::function<int64_t()> floor_revision;
};

}  // namespace rejig::mqtt

#endif  // REJIG_SERVER_DOORS_MQTT_LEADERSHIP_H_
