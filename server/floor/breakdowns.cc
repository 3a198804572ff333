#include "server/floor/breakdowns.h"

#include <algorithm>
#include <cmath>

#include "engine/base/times.h"
#include "engine/schedule/span.h"

namespace rejig {
namespace {

using store::v1::BreakdownHistory;

// A shorter outage is a sensor's flutter or a slip of the finger.
constexpr absl::Duration kShortestBreakdown = absl::Minutes(1);
// A declared rate weighs as much as this many observed breakdowns.
constexpr double kWeightOfDeclared = 3;
// With no declared rate, fewer breakdowns than this say nothing.
constexpr int kFewestBreakdowns = 3;
// Each new breakdown multiplies the earlier ones' weight by this, so the last 50 or so decide.
constexpr double kFading = 0.98;
// An outage counts as at most this many usual ones, in case nobody reported its end in time.
constexpr double kMostUsualLengths = 6;
// While no usual length is known, the cap is one shift.
constexpr double kLongestFirstSeconds = 8 * 3600;
// Until the floor has shown otherwise, estimates have no bias, and two in three are within a factor
// of 1.5 of the truth.
constexpr double kUsualEstimateSpread = 0.4;

double SecondsBetween(const google::protobuf::Timestamp& from, absl::Time to) {
  return std::max(0.0, absl::ToDoubleSeconds(to - TimeOf(from)));
}

// 0 if too little is known.
double MeanOf(double declared, double sum, double weight, bool is_enough) {
  if (declared > 0) return (kWeightOfDeclared * declared + sum) / (kWeightOfDeclared + weight);
  return is_enough && weight > 0 ? sum / weight : 0;
}

void AddEstimate(double seconds, BreakdownHistory& history) {
  const double estimate = history.estimated_seconds();
  if (estimate <= 0) return;
  const double error = std::clamp(std::log(seconds / estimate), -std::log(kMostUsualLengths),
                                  std::log(kMostUsualLengths));
  history.set_estimates(history.estimates() * kFading + 1);
  history.set_estimate_errors(history.estimate_errors() * kFading + error);
  history.set_estimate_squares(history.estimate_squares() * kFading + error * error);
}

void AddBreakdown(absl::Time end, const v1::Resource& declared, BreakdownHistory& history) {
  const double seconds = SecondsBetween(history.down_time(), end);
  const double usual =
      MeanOf(declared.mean_down_seconds(), history.down_seconds(), history.downs(), true);
  const double most = history.count() >= kFewestBreakdowns || declared.mean_down_seconds() > 0
                          ? kMostUsualLengths * usual
                          : kLongestFirstSeconds;
  history.set_count(history.count() + 1);
  history.set_downs(history.downs() * kFading + 1);
  history.set_down_seconds(history.down_seconds() * kFading + std::min(seconds, most));
  history.set_stoppages(history.stoppages() * kFading + (history.stops_work() ? 1 : 0));
  AddEstimate(seconds, history);
  if (history.has_up_time()) {
    history.set_ups(history.ups() * kFading + 1);
    history.set_up_seconds(history.up_seconds() * kFading +
                           SecondsBetween(history.up_time(), TimeOf(history.down_time())));
  }
  *history.mutable_up_time() = StampOf(end);
}

}  // namespace

void NoteReport(const v1::ResourceStatus& report, ResourceRecord& record) {
  BreakdownHistory& history = *record.mutable_history();
  const absl::Time time = TimeOf(report.observe_time());
  if (report.availability() == v1::AVAILABILITY_DOWN) {
    if (!history.has_down_time()) {
      *history.mutable_down_time() = report.observe_time();
      history.clear_estimated_seconds();
    }
    history.set_stops_work(!report.spares_running_steps());
    // Only the first estimate counts, because later ones are made with the end in sight.
    if (history.estimated_seconds() == 0 && report.has_expected_back_time()) {
      history.set_estimated_seconds(
          SecondsBetween(history.down_time(), TimeOf(report.expected_back_time())));
    }
  } else if (report.availability() == v1::AVAILABILITY_UP && history.has_down_time()) {
    if (time - TimeOf(history.down_time()) >= kShortestBreakdown)
      AddBreakdown(time, record.resource(), history);
    history.clear_down_time();
  }
}

void RestartHistory(absl::Time now, ResourceRecord& record) {
  record.clear_history();
  *record.mutable_history()->mutable_up_time() = StampOf(now);
}

schedule::Reliability ReliabilityOf(const ResourceRecord& record, absl::Time now, bool learns) {
  const BreakdownHistory& history =
      learns ? record.history() : BreakdownHistory::default_instance();
  const bool is_enough = history.count() >= kFewestBreakdowns;
  // The time for which the resource has been working since its last breakdown counts too.
  const absl::Time up_until = history.has_down_time() ? TimeOf(history.down_time()) : now;
  const double up_seconds =
      history.up_seconds() +
      (history.has_up_time() ? SecondsBetween(history.up_time(), up_until) : 0);
  const v1::Resource& declared = record.resource();
  schedule::Reliability known{
      .mean_up = schedule::MillisOf(
          MeanOf(declared.mean_up_seconds(), up_seconds, history.ups(), is_enough)),
      .mean_down = schedule::MillisOf(
          MeanOf(declared.mean_down_seconds(), history.down_seconds(), history.downs(), is_enough)),
      .stops_work = history.stoppages() > history.downs() / 2};
  if (known.mean_down == 0) return known;
  const double weight = kWeightOfDeclared + history.estimates();
  const double bias = history.estimate_errors() / weight;
  const double squares =
      kWeightOfDeclared * kUsualEstimateSpread * kUsualEstimateSpread + history.estimate_squares();
  known.estimate_factor = std::exp(bias);
  known.estimate_spread = std::sqrt(std::max(0.0, squares / weight - bias * bias));
  return known;
}

}  // namespace rejig
