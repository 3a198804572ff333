#ifndef REJIG_SERVER_SIMULATION_LOG_EXPORT_H_
#define REJIG_SERVER_SIMULATION_LOG_EXPORT_H_

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "rejig/v1/event.pb.h"
#include "rejig/v1/schedule.pb.h"

namespace rejig::simulation {

// Turns a floor's event log into a shift file: the orders whose work began within a period, the
// true lengths of their steps, and every outage from the period's start on.
class LogExport {
 public:
  using FindProduct =
      std::function<absl::StatusOr<v1::Product>(const std::string& id, int64_t revision)>;

  LogExport(absl::Time from, absl::Time until) : from_(from), until_(until) {}

  // Takes the whole log, oldest first.
  void Add(const v1::Event& event);

  // `orders` and `resources` are as the floor has them `now`.
  absl::StatusOr<v1::FloorFile> Write(const std::vector<v1::Order>& orders,
                                      const std::vector<v1::Resource>& resources,
                                      const FindProduct& find_product, absl::Time now) const;

  // The orders that were worked on in the period but are not in the file: they had been begun
  // before it, or have since been cancelled or deleted.
  std::vector<std::string> LeftOut(const v1::FloorFile& file) const;

 private:
  struct Work {
    // The order's place among all that were created, counting from 1, which ranks it.
    int64_t age = 0;
    absl::Time first = absl::InfiniteFuture();
    bool in_period = false;
    // By part.
    std::map<std::string, double> seconds;
  };

  struct Outage {
    std::string resource_id;
    absl::Time start;
    absl::Time end = absl::InfiniteFuture();
    absl::Time expected_end = absl::InfiniteFuture();
  };

  void AddStep(const v1::EventEntry& entry, absl::Time time);
  void AddReport(const v1::EventEntry& entry, absl::Time time);
  void WriteOutages(absl::Time now, v1::FloorFile& file) const;

  const absl::Time from_;
  const absl::Time until_;
  int64_t orders_created_ = 0;
  // By order.
  std::map<std::string, Work> work_;
  std::vector<Outage> outages_;
  // By resource: the index of its outage that has not ended.
  std::map<std::string, size_t> open_outages_;
};

}  // namespace rejig::simulation

#endif  // REJIG_SERVER_SIMULATION_LOG_EXPORT_H_
