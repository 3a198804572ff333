// Kills the real daemon under load, and checks what its clients saw. `./run crash` does it 500
// times.

#include <cstdlib>
#include <map>
#include <random>
#include <thread>

#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "clients/client/client.h"
#include "google/protobuf/util/message_differencer.h"
#include "rejig/v1/event_calls.pb.h"
#include "rejig/v1/plan_calls.pb.h"
#include "rejig/v1/resource_calls.pb.h"
#include "rejig/v1/step_calls.pb.h"
#include "tests/e2e/operations/operations.h"

namespace rejig::e2e {
namespace {

// Goes round four changes, each of which is refused or idle unless the one before took effect
// exactly once. A request that got no answer is sent again, to the next daemon.
class Writer {
 public:
  explicit Writer(int number)
      : order_(absl::StrCat("o", number)), fixture_(absl::StrCat("fix-", 6 + number)) {}

  void WorkUntilLost(const Client& client) {
    absl::Status status;
    while (status.ok()) status = SendNext(client);
    EXPECT_TRUE(absl::IsUnavailable(status)) << status;
  }

  absl::Status SendNext(const Client& client) {
    if (acknowledged.size() % 4 == 0)
      return Step<v1::CompleteStepRequest, v1::CompleteStepResponse>(client);
    if (acknowledged.size() % 4 == 2)
      return Step<v1::UndoStepRequest, v1::UndoStepResponse>(client);
    v1::ReportResourcesRequest request;
    v1::ResourceStatus& status = *request.add_statuses();
    status.set_resource_id(fixture_);
    status.set_availability(acknowledged.size() % 4 == 1 ? v1::AVAILABILITY_DOWN
                                                         : v1::AVAILABILITY_UP);
    return Send<v1::ReportResourcesResponse>(client, request);
  }

  // Floor revisions by request id.
  std::map<std::string, int64_t> acknowledged;

 private:
  template <typename Request, typename Response>
  absl::Status Step(const Client& client) {
    Request request;
    request.set_order_id(order_);
    request.set_part_id("1");
    return Send<Response>(client, request);
  }

  template <typename Response, typename Request>
  absl::Status Send(const Client& client, Request& request) {
    request.set_request_id(absl::StrCat(order_, "-", acknowledged.size()));
    const absl::StatusOr<Response> response = client.Call<Response>(request);
    if (response.ok()) acknowledged[request.request_id()] = response->floor_revision();
    return response.status();
  }

  std::string order_;
  std::string fixture_;
};

void WatchUntilLost(const Client& client, std::map<std::string, v1::Plan>& newest) {
  v1::WatchPlansResponse news;
  client
      .Watch(v1::WatchPlansRequest(), news,
             [&] {
               if (!news.has_plan()) return true;
               const v1::Plan& plan = news.plan();
               const v1::Plan before = std::exchange(newest[plan.order_id()], plan);
               EXPECT_GE(plan.floor_revision(), before.floor_revision());
               EXPECT_TRUE(plan.revision() > before.revision() ||
                           google::protobuf::util::MessageDifferencer::Equals(plan, before))
                   << "revision " << plan.revision() << " after " << before.revision();
               return true;
             })
      .IgnoreError();
}

std::map<std::string, int64_t> LoggedRequests(const Client& client, int64_t after) {
  std::map<std::string, int64_t> logged;
  v1::ListEventsRequest request;
  request.set_after_floor_revision(after);
  request.set_page_size(1000);
  do {
    const auto page = client.Call<v1::ListEventsResponse>(request).value();
    for (const v1::Event& event : page.events()) {
      EXPECT_EQ(event.floor_revision(), ++after);
      EXPECT_TRUE(logged.emplace(event.request_id(), event.floor_revision()).second)
          << event.request_id();
    }
    request.set_page_token(page.next_page_token());
  } while (!request.page_token().empty());
  return logged;
}

TEST(Crash, NothingIsLostOrAppliedTwice) {
  const char* asked = std::getenv("REJIG_KILLS");
  const int kills = asked != nullptr ? std::stoi(asked) : 8;
  const TempFolder folder;
  const auto start = [&] {
    return std::make_unique<Daemon>(
        folder.Path("data"), kAnyPort,
        std::vector<std::string>{"--search-ms=10", "--max-requests-per-second=1000000"});
  };
  std::unique_ptr<Daemon> daemon = start();
  Output(daemon->Ask({"product", "put", "examples/panel.json"}));
  std::vector<Writer> writers;
  for (int i = 0; i < 3; ++i) {
    Output(daemon->Ask(
        {"order", "create", absl::StrCat("o", i), "--product", "panel", "--station", "s"}));
    writers.emplace_back(i);
  }

  std::map<std::string, v1::Plan> plans;
  std::mt19937 random(1);
  for (int kill = 0; kill < kills && !HasFailure(); ++kill, daemon = start()) {
    const Client client(daemon->address());
    std::vector<std::jthread> load;
    load.emplace_back([&] { WatchUntilLost(client, plans); });
    for (Writer& writer : writers) load.emplace_back([&] { writer.WorkUntilLost(client); });
    absl::SleepFor(absl::Microseconds(random() % 200'000));
    daemon->process().Signal(SIGKILL);
    daemon->process().Wait();
  }

  const Client client(daemon->address());
  std::map<std::string, int64_t> acknowledged;
  for (Writer& writer : writers) {
    ASSERT_EQ(writer.SendNext(client), absl::OkStatus());
    acknowledged.merge(writer.acknowledged);
  }
  EXPECT_TRUE(LoggedRequests(client, 4) == acknowledged);
  for (const auto& [order, seen] : plans)
    EXPECT_GE(FromJson(Output(daemon->Ask({"plan", order, "--json"}))).revision(), seen.revision());
  std::cout << kills << " kills, " << acknowledged.size() << " acknowledged changes\n";
}

}  // namespace
}  // namespace rejig::e2e
