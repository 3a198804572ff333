#ifndef REJIG_TESTS_SERVER_DOORS_LONE_SITE_H_
#define REJIG_TESTS_SERVER_DOORS_LONE_SITE_H_

#include "server/site/site.h"
#include "server/store/location.h"
#include "spdlog/spdlog.h"

namespace rejig {

// A leader with its threads and an empty store in memory.
class LoneSite : public Site {
 public:
  LoneSite() : Site({.plant = {.search = {.evaluations = 10'000}}}) {
    spdlog::set_level(spdlog::level::off);
    LeadAnew();
  }
  ~LoneSite() override { StandBy("the test has ended"); }

  void LeadAnew() { Lead(OpenMemoryStore().value()).IgnoreError(); }
};

}  // namespace rejig

#endif  // REJIG_TESTS_SERVER_DOORS_LONE_SITE_H_
