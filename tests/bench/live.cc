// From a report to a subscriber, through a real daemon on loopback.

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/time/clock.h"
#include "clients/cli/framework/stopwatch.h"
#include "clients/client/client.h"
#include "engine/base/times.h"
#include "rejig/v1/plan_calls.pb.h"
#include "rejig/v1/resource_calls.pb.h"
#include "tests/bench/bench.h"
#include "tests/bench/floors.h"
#include "tests/bench/plants.h"
#include "tests/e2e/harness/daemon.h"
#include "tests/e2e/harness/temp_folder.h"

namespace rejig::bench {
namespace {

// Each settled plan sets off the next report: a resource fails, then comes back, then the next.
// Returns the settled plans that answered the failures.
std::vector<v1::Plan> MeasureReports(const std::string& title, const v1::FloorFile& floor,
                                     const std::vector<std::string>& fallible, size_t reports) {
  const e2e::TempFolder folder;
  const e2e::Daemon daemon(folder.Path("data"));
  const Client client(daemon.address());
  PutFloor(client, floor);

  std::vector<double> repaired;
  std::vector<double> settled;
  std::vector<v1::Plan> answers;
  std::optional<cli::Stopwatch> since_sending;
  v1::WatchPlansRequest watch;
  watch.set_station_id(floor.orders(0).station_id());
  v1::WatchPlansResponse update;
  const absl::Status watched = client.Watch(watch, update, [&] {
    if (!update.has_plan()) return true;
    if (since_sending) {
      const double elapsed = absl::ToDoubleMilliseconds((*since_sending)());
      if (repaired.size() == settled.size()) repaired.push_back(elapsed);
      if (update.plan().settled()) settled.push_back(elapsed);
    }
    if (!update.plan().settled()) return true;
    if (settled.size() % 2 == 1) answers.push_back(update.plan());
    v1::ReportResourcesRequest report;
    v1::ResourceStatus& status = *report.add_statuses();
    status.set_resource_id(fallible[settled.size() / 2 % fallible.size()]);
    status.set_availability(settled.size() % 2 == 0 ? v1::AVAILABILITY_DOWN : v1::AVAILABILITY_UP);
    since_sending.emplace();
    return settled.size() < reports && client.Call<v1::ReportResourcesResponse>(report).ok();
  });
  absl::PrintF("\n%s, %d reports (%s)\n", title, settled.size(), watched.ToString());
  for (const auto& [name, times] : {std::pair{"repaired", repaired}, {"settled", settled}}) {
    absl::PrintF("%-9s median %.1f ms, p99 %.1f ms, longest %.1f ms\n", name, Quantile(times, 0.5),
                 Quantile(times, 0.99), Quantile(times, 1));
  }
  return answers;
}

}  // namespace

void MeasureLive(const Options& options) {
  const v1::Product product = Blocks(options, 300);
  const v1::FloorFile floor = MakePlant(product, {.orders = 1, .people = 3}, absl::Now());
  const Names needs = Vocabulary(product).needs;
  std::vector<std::string> fixtures;
  fixtures.reserve(needs.size());
  for (int i = 0; i < needs.size(); ++i) fixtures.push_back(OwnFixture(0, needs[i]));
  MeasureReports("one order of 300 parts, with shifts, skills and fixtures", floor, fixtures, 200);
}

void MeasureAircraft(const Options& options) {
  const absl::Time now = absl::FromUnixSeconds(absl::ToUnixSeconds(absl::Now()));
  v1::FloorFile floor = options.data.empty()
                            ? MakeCrewFloor(1, now)
                            : ReadProject(options.data + "/schedule/b737/B737NG600-1454.json", now);
  floor.mutable_orders()->DeleteSubrange(1, floor.orders_size() - 1);
  for (v1::Resource& person : *floor.mutable_resources())
    person.mutable_calendar()->MergeFrom(DayShift(now));
  // These are nobody's only holder of a skill.
  const std::vector<std::string> leavers = {floor.resources(1).id(), floor.resources(3).id(),
                                            floor.resources(4).id()};
  const std::vector<v1::Plan> answers =
      MeasureReports(absl::StrCat("one unit of ", floor.products(0).parts_size(),
                                  " steps, whose people leave and come back"),
                     floor, leavers, 30);
  for (size_t i = 0; i < leavers.size(); ++i) {
    *floor.mutable_start_time() = answers.at(i).plan_time();
    schedule::FloorState state = StateOf(floor);
    state.resources[leavers[i]].down = true;
    const v1::Schedule cold = PlanFloor(std::move(state), {.budget = Within(10, 1).budget}).value();
    const auto minutes = [&](const auto& time) {
      return absl::ToDoubleMinutes(TimeOf(time) - TimeOf(floor.start_time()));
    };
    absl::PrintF("without %s, a cold search of 10 s ends in %.0f min; each settled plan:",
                 leavers[i], minutes(cold.finish_time()));
    for (size_t turn = i; turn < answers.size(); turn += leavers.size()) {
      absl::PrintF(" %+.2f%%",
                   Gap(minutes(answers[turn].planned_finish_time()), minutes(cold.finish_time())));
    }
    absl::PrintF("\n");
  }
}

}  // namespace rejig::bench
