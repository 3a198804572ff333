// A busy plant against a real daemon, with the clients on the same machine.

#include <algorithm>
#include <atomic>
#include <csignal>
#include <deque>
#include <fstream>
#include <map>
#include <thread>

#include "absl/algorithm/container.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/time/clock.h"
#include "clients/client/client.h"
#include "google/protobuf/empty.pb.h"
#include "google/protobuf/io/coded_stream.h"
#include "google/protobuf/wire_format_lite.h"
#include "rejig/v1/order_calls.pb.h"
#include "rejig/v1/plan_calls.pb.h"
#include "rejig/v1/product_calls.pb.h"
#include "rejig/v1/resource_calls.pb.h"
#include "rejig/v1/step_calls.pb.h"
#include "tests/bench/bench.h"
#include "tests/bench/plants.h"
#include "tests/e2e/harness/daemon.h"
#include "tests/e2e/harness/system.h"
#include "tests/e2e/harness/temp_folder.h"

namespace rejig::bench {
namespace {

constexpr int kSubscribers = 1000;

// Reads a WatchPlansResponse but for its plan's later steps. Real subscribers parse on processors
// of their own, and a thousand of them here would take a core from the daemon.
v1::Plan SkimPlan(const google::protobuf::Empty& response) {
  using google::protobuf::internal::WireFormatLite;
  v1::Plan plan;
  const google::protobuf::UnknownFieldSet& fields =
      response.GetReflection()->GetUnknownFields(response);
  for (int i = 0; i < fields.field_count(); ++i) {
    if (fields.field(i).number() != v1::WatchPlansResponse::kPlanFieldNumber) continue;
    const std::string& bytes = fields.field(i).length_delimited();
    google::protobuf::io::CodedInputStream input(reinterpret_cast<const uint8_t*>(bytes.data()),
                                                 static_cast<int>(bytes.size()));
    const uint32_t step_tag = WireFormatLite::MakeTag(v1::Plan::kStepsFieldNumber,
                                                      WireFormatLite::WIRETYPE_LENGTH_DELIMITED);
    int first_end = 0;
    while (input.ExpectTag(step_tag) && WireFormatLite::SkipField(&input, step_tag)) {
      if (first_end == 0) first_end = input.CurrentPosition();
    }
    plan.ParseFromString(bytes.substr(0, first_end) + bytes.substr(input.CurrentPosition()));
  }
  return plan;
}

class BusyPlant {
 public:
  BusyPlant(const v1::Product& product, int orders)
      : product_(product), products_(orders / kOrdersOfAProduct), next_parts_(orders) {
    PutFloor(client_, MakePlant(product, {.orders = orders}, absl::Now()));
    for (int i = 0; i < kSubscribers; ++i)
      threads_.emplace_back([this, station = i * std::max(1, orders / kSubscribers) % orders] {
        Subscribe(station);
      });
    threads_.emplace_back([this] { SubscribeAndNeverRead(); });
    while (settled_subscribers_ < kSubscribers) absl::SleepFor(absl::Milliseconds(100));
    daemon_.Ask({"plan", absl::StrCat("o", orders - 1)});
  }

  ~BusyPlant() {
    ending_ = true;
    daemon_.process().Signal(SIGKILL);
  }

  // Each second five failures or repairs, about one finished step, and 2,000 reports that change
  // nothing. Returns the memory in each tenth of the time.
  std::vector<int> Work(int seconds) {
    const absl::Time start = absl::Now();
    const std::jthread sensors([&] { RepeatUp(start, 2000 * seconds); });
    const std::jthread assemblers([&] { FinishSteps(start + absl::Seconds(seconds)); });
    std::vector<int> megabytes;
    std::vector<std::string> failed(products_);
    for (int i = 0; i < 5 * seconds; ++i) {
      absl::SleepFor(start + absl::Milliseconds(200) * i - absl::Now());
      std::string& down = failed[i % products_];
      const bool fails = down.empty();
      const std::string id =
          fails ? down = FixtureToFail(i % products_, i) : std::exchange(down, "");
      Report(id, fails);
      if ((i + 1) % (seconds / 2) == 0) megabytes.push_back(Megabytes());
    }
    return megabytes;
  }

  void Report(const std::string& id, bool down) {
    v1::ReportResourcesRequest report;
    report.add_statuses()->set_resource_id(id);
    report.mutable_statuses(0)->set_availability(down ? v1::AVAILABILITY_DOWN
                                                      : v1::AVAILABILITY_UP);
    const absl::Time sent = absl::Now();
    sent_[client_.Call<v1::ReportResourcesResponse>(report).value().floor_revision()] = sent;
  }

  // From each report to each subscriber holding a plan that answers it, once all is quiet.
  void PrintDelays(const char* title) {
    for (size_t seen = -1; std::exchange(seen, Arrivals()) != Arrivals();)
      absl::SleepFor(absl::Seconds(2));
    const absl::MutexLock lock(&mutex_);
    std::vector<double> pressing;
    std::vector<double> all;
    const auto add = [&](std::vector<double>& delays, int64_t revision, absl::Time arrival) {
      if (sent_.contains(revision))
        delays.push_back(absl::ToDoubleMilliseconds(arrival - sent_.at(revision)));
    };
    for (const Arrival& arrival : std::exchange(arrivals_, {}))
      add(all, arrival.floor_revision, arrival.time);
    for (const Arrival& arrival : std::exchange(new_next_steps_, {}))
      add(pressing, arrival.floor_revision, arrival.time);
    absl::PrintF("%s; %d MB\n", title, Megabytes());
    for (const auto& [name, delays] :
         {std::pair{"a new next step", pressing}, {"any new plan", all}}) {
      if (delays.empty()) continue;
      absl::PrintF("  %-16s %d deliveries, median %.1f ms, p99 %.1f ms, longest %.1f ms\n", name,
                   delays.size(), Quantile(delays, 0.5), Quantile(delays, 0.99),
                   Quantile(delays, 1));
    }
  }

 private:
  struct Arrival {
    int64_t floor_revision;
    absl::Time time;
  };

  // Null if the station is offered none.
  const v1::Part* NextPart(int station) {
    const absl::MutexLock lock(&mutex_);
    const auto part = std::ranges::find(product_.parts(), next_parts_[station], &v1::Part::id);
    return part == product_.parts().end() ? nullptr : &*part;
  }

  std::vector<std::string> NextNeeds(int station) {
    std::vector<std::string> needs;
    if (const v1::Part* part = NextPart(station)) {
      for (const std::string& need : part->needs())
        needs.push_back(OwnFixture(station / kOrdersOfAProduct, need));
    }
    return needs;
  }

  // One that a station's next step needs, if there is one.
  std::string FixtureToFail(int variant, int turn) {
    for (int i = 0; i < kOrdersOfAProduct; ++i) {
      if (const auto needs = NextNeeds(variant * kOrdersOfAProduct + i); !needs.empty())
        return needs[0];
    }
    const Names fixtures = Vocabulary(product_).needs;
    return OwnFixture(variant, fixtures[turn % fixtures.size()]);
  }

  // Out of step with the reports, so that some come just before one.
  void FinishSteps(absl::Time until) {
    for (int turn = 0; absl::Now() < until; ++turn) {
      absl::SleepFor(absl::Milliseconds(1013));
      const int station = turn % products_ * kOrdersOfAProduct;
      const v1::Part* part = NextPart(station);
      if (part == nullptr) continue;
      v1::CompleteStepRequest done;
      done.set_order_id(absl::StrCat("o", station));
      done.set_part_id(part->id());
      client_.Call<v1::CompleteStepResponse>(done).IgnoreError();
    }
  }

  size_t Arrivals() {
    const absl::MutexLock lock(&mutex_);
    return arrivals_.size();
  }

  int Megabytes() {
    int pages = 0;
    std::ifstream(absl::StrCat("/proc/", daemon_.process().pid(), "/statm")) >> pages >> pages;
    return pages / 256;
  }

  void Subscribe(int station) {
    v1::WatchPlansRequest watch;
    watch.set_station_id(absl::StrCat("s", station));
    google::protobuf::Empty news;
    int64_t known = 0;
    bool settled = false;
    std::string shown;
    Client(daemon_.address())
        .Watch(watch, news,
               [&] {
                 const absl::Time now = absl::Now();
                 const v1::Plan plan = SkimPlan(news);
                 if (plan.settled() && !std::exchange(settled, true)) ++settled_subscribers_;
                 if (plan.steps().empty()) return true;
                 const v1::Step& first = plan.steps(0);
                 const std::string next =
                     first.state() == v1::STEP_STATE_NEXT ? first.part_id() : "";
                 const bool is_new = std::exchange(shown, next) != next;
                 const auto needs = NextNeeds(station);
                 const absl::MutexLock lock(&mutex_);
                 next_parts_[station] = next;
                 int64_t to_blame = plan.floor_revision();
                 for (const v1::Cause& cause : plan.causes()) {
                   if (cause.floor_revision() <= known || cause.resource_id().empty()) continue;
                   arrivals_.push_back({cause.floor_revision(), now});
                   if (absl::c_linear_search(needs, cause.resource_id()))
                     to_blame = std::min(to_blame, cause.floor_revision());
                 }
                 if (is_new) new_next_steps_.push_back({to_blame, now});
                 known = std::max(known, plan.floor_revision());
                 return true;
               })
        .IgnoreError();
  }

  void SubscribeAndNeverRead() {
    v1::WatchPlansResponse news;
    Client(daemon_.address())
        .Watch(v1::WatchPlansRequest(), news,
               [&] {
                 while (!ending_) absl::SleepFor(absl::Milliseconds(100));
                 return false;
               })
        .IgnoreError();
  }

  void RepeatUp(absl::Time start, int count) {
    v1::FeedResourcesRequest batch;
    v1::ResourceStatus& status = *batch.add_statuses();
    status.set_availability(v1::AVAILABILITY_UP);
    v1::FeedResourcesResponse total;
    int sent = 0;
    const absl::Status fed =
        Client(daemon_.address())
            .Feed(
                batch,
                [&] {
                  absl::SleepFor(start + absl::Microseconds(500) * sent - absl::Now());
                  status.set_resource_id(absl::StrCat("tool-", sent % 4));
                  return sent++ < count;
                },
                total);
    absl::PrintF("%d unchanged reports in %.1f s (%s)\n", total.batches(),
                 absl::ToDoubleSeconds(absl::Now() - start), fed.ToString());
  }

  const v1::Product product_;
  const int products_;
  const e2e::TempFolder folder_;
  e2e::Daemon daemon_{folder_.Path("data"), "127.0.0.1:0", {"--log-level=warn"}};
  const Client client_{daemon_.address()};
  std::map<int64_t, absl::Time> sent_;
  absl::Mutex mutex_;
  // By station: the part that it is offered as next.
  std::vector<std::string> next_parts_ ABSL_GUARDED_BY(mutex_);
  std::deque<Arrival> arrivals_ ABSL_GUARDED_BY(mutex_);
  // Each is put down to the report on what the step before it needed, or else to the newest change.
  std::deque<Arrival> new_next_steps_ ABSL_GUARDED_BY(mutex_);
  std::atomic<int> settled_subscribers_ = 0;
  std::atomic<bool> ending_ = false;
  std::vector<std::jthread> threads_;
};

}  // namespace

void MeasureLoad(const Options& options, int orders) {
  e2e::RaiseFileLimit();
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  absl::PrintF("\n%d orders of 300 parts in pools of 200, %d subscribers, %d s\n", orders,
               kSubscribers, options.load_seconds);
  BusyPlant plant(Blocks(options, 300), orders);
  absl::PrintF("MB over time: %s\n", absl::StrJoin(plant.Work(options.load_seconds), " "));
  plant.PrintDelays("failures of a fixture that 10 orders use");
  plant.Report("air", true);
  plant.PrintDelays("one outage that touches all");
}

}  // namespace rejig::bench
