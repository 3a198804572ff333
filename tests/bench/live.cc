// From a report to a subscriber, through a real daemon on loopback.

#include "absl/strings/str_format.h"
#include "clients/cli/framework/stopwatch.h"
#include "clients/client/client.h"
#include "rejig/v1/order_calls.pb.h"
#include "rejig/v1/plan_calls.pb.h"
#include "rejig/v1/product_calls.pb.h"
#include "rejig/v1/resource_calls.pb.h"
#include "tests/bench/bench.h"
#include "tests/e2e/harness/daemon.h"
#include "tests/e2e/harness/temp_folder.h"

namespace rejig::bench {
namespace {

void OpenOrder(const Client& client, const v1::Product& product) {
  v1::PutProductRequest put;
  *put.mutable_product() = product;
  client.Call<v1::PutProductResponse>(put).value();
  v1::CreateOrderRequest create;
  create.mutable_order()->set_id("unit");
  create.mutable_order()->set_product_id(product.id());
  create.mutable_order()->set_station_id("bay");
  client.Call<v1::CreateOrderResponse>(create).value();
}

}  // namespace

void MeasureLive(const Options& options) {
  constexpr size_t kReports = 200;
  const e2e::TempFolder folder;
  const e2e::Daemon daemon(folder.Path("data"));
  const Client client(daemon.address());
  const v1::Product product = Blocks(options, 300);
  const Names fixtures = Vocabulary(product).needs;
  OpenOrder(client, product);

  std::vector<double> repaired;
  std::vector<double> settled;
  std::optional<cli::Stopwatch> since_sending;
  v1::WatchPlansRequest watch;
  watch.set_station_id("bay");
  v1::WatchPlansResponse update;
  // Each settled plan sets off the next report: a fixture fails, then comes back, then the next.
  const absl::Status watched = client.Watch(watch, update, [&] {
    if (!update.has_plan()) return true;
    if (since_sending) {
      const double elapsed = absl::ToDoubleMilliseconds((*since_sending)());
      if (repaired.size() == settled.size()) repaired.push_back(elapsed);
      if (update.plan().settled()) settled.push_back(elapsed);
    }
    if (!update.plan().settled()) return true;
    v1::ReportResourcesRequest report;
    v1::ResourceStatus& status = *report.add_statuses();
    status.set_resource_id(fixtures[static_cast<int>(settled.size() / 2) % fixtures.size()]);
    status.set_availability(settled.size() % 2 == 0 ? v1::AVAILABILITY_DOWN : v1::AVAILABILITY_UP);
    since_sending.emplace();
    return settled.size() < kReports && client.Call<v1::ReportResourcesResponse>(report).ok();
  });
  absl::PrintF("\nblocks 300 live, %d reports (%s)\n", settled.size(), watched.ToString());
  for (const auto& [name, times] : {std::pair{"repaired", repaired}, {"settled", settled}}) {
    absl::PrintF("%-9s median %.1f ms, p99 %.1f ms, longest %.1f ms\n", name, Quantile(times, 0.5),
                 Quantile(times, 0.99), Quantile(times, 1));
  }
}

}  // namespace rejig::bench
