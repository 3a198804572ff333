#ifndef REJIG_ENGINE_SCHEDULE_FUTURES_FUTURE_H_
#define REJIG_ENGINE_SCHEDULE_FUTURES_FUTURE_H_

#include <cstdint>
#include <vector>

#include "engine/base/random.h"
#include "engine/schedule/futures/flat_shop.h"

namespace rejig::futures {

// One way in which things may turn out. It does not depend on what is started when, so that
// policies can be compared on equal terms.
struct Future {
  struct Event {
    enum class Kind : char { kUp, kDelivery, kDown };

    Millis time = 0;
    Kind kind = Kind::kUp;
    int pool = 0;
    // Used only by a delivery.
    int64_t amount = 0;
  };

  // Sorted by time.
  std::vector<Event> events;
  // By step: how long its work really takes.
  std::vector<Millis> lengths;
};

// What a schedule assumes: nothing more fails, and every estimate is right.
Future AsPlanned(const FlatShop& flat);

// Overwrites `future` with one at random, which has breakdowns up to `horizon`.
void Draw(const FlatShop& flat, Millis horizon, uint64_t seed, Future& future);

// Nearly normal, with mean 0 and deviation 1: the sum of four uniform draws.
inline double Bell(Random& random) {
  constexpr double kRootOfThree = 1.7320508;
  const uint64_t bits = random.Next();
  const uint64_t sum =
      (bits & 0xffff) + (bits >> 16 & 0xffff) + (bits >> 32 & 0xffff) + (bits >> 48);
  return (static_cast<double>(sum) / 0x10000 - 2) * kRootOfThree;
}

}  // namespace rejig::futures

#endif  // REJIG_ENGINE_SCHEDULE_FUTURES_FUTURE_H_
