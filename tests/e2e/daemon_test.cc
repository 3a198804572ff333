#include "tests/e2e/harness/daemon.h"

#include <atomic>
#include <csignal>
#include <thread>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "clients/client/client.h"
#include "gmock/gmock.h"
#include "rejig/v1/step_calls.pb.h"
#include "tests/e2e/harness/expectations.h"
#include "tests/e2e/harness/temp_folder.h"

namespace rejig::e2e {
namespace {

using testing::HasSubstr;

class DaemonTest : public testing::Test {
 protected:
  std::string Do(const std::vector<std::string>& arguments) {
    return Output(daemon_->Ask(arguments));
  }

  void OpenPanel() {
    Do({"product", "put", "examples/panel.json"});
    Do({"order", "create", "unit-1", "--product", "panel", "--station", "bay-1"});
  }

  void KillAndRestart() {
    const std::string address = daemon_->address();
    daemon_->process().Signal(SIGKILL);
    daemon_->process().Wait();
    daemon_.emplace(folder_.Path("data"), address);
  }

  // Reads a watcher's plans up to a settled one with that impact factor.
  v1::Plan AwaitSettled(Process& watcher, int impact_factor) {
    while (!HasFailure()) {
      v1::Plan plan = FromJson(watcher.ReadLine());
      EXPECT_GT(plan.revision(), std::exchange(revision_, plan.revision()));
      if (plan.settled() && plan.score().resource_impact_factor() == impact_factor) return plan;
    }
    return {};
  }

  TempFolder folder_;
  std::optional<Daemon> daemon_{folder_.Path("data")};
  int64_t revision_ = 0;
};

TEST_F(DaemonTest, TheStationGetsANewSequenceThoughTheDaemonIsKilledMidway) {
  OpenPanel();
  Process watcher(
      {Program("rejig"), "watch", "--station", "bay-1", "--json", "--server", daemon_->address()});
  EXPECT_EQ(AwaitSettled(watcher, 171).score().cost(), 4.8);
  const std::string completed = Do({"step", "done", "unit-1", "1", "--request-id", "once"});
  Do({"resource", "down", "fix-6"});
  KillAndRestart();

  const v1::Plan plan = AwaitSettled(watcher, 165);
  EXPECT_THAT(LastParts(plan, 3), testing::UnorderedElementsAre("3", "16", "18"));
  EXPECT_EQ(plan.score().workable_steps(), 14);
  EXPECT_EQ(Do({"step", "done", "unit-1", "1", "--request-id", "once"}), completed);
  Do({"resource", "up", "fix-6"});
  EXPECT_EQ(AwaitSettled(watcher, 171).score().workable_steps(), 17);
}

TEST_F(DaemonTest, ASecondDaemonOnTheSamePortOrFolderFails) {
  const auto second = [&](const std::string& data, const std::string& address) {
    return Refusal(
        Process({Program("rejigd"), "--data", folder_.Path(data), "--grpc", address}).Wait());
  };
  EXPECT_THAT(second("data", "127.0.0.1:0"), HasSubstr("in use by another rejigd"));
  EXPECT_THAT(second("other", daemon_->address()), HasSubstr("the port is in use"));
}

TEST_F(DaemonTest, SigtermEndsItWithStreamsOpen) {
  OpenPanel();
  Process plans({Program("rejig"), "watch", "--order", "unit-1", "--server", daemon_->address()});
  Process events({Program("rejig"), "events", "--follow", "--server", daemon_->address()});
  plans.ReadLine();
  events.ReadLine();
  daemon_->process().Signal(SIGTERM);
  EXPECT_EQ(daemon_->process().Wait().exit_code, 0);
  plans.AwaitText("the daemon is stopping");
  EXPECT_THAT(Refusal(daemon_->Ask({"plan", "unit-1"})),
              HasSubstr(daemon_->is_behind_proxy() ? "503" : "no daemon answers at"));
}

TEST_F(DaemonTest, HealthAndReflectionAnswer) {
  const Client client(daemon_->address());
  // Field 1 is SERVING; the request's field 7 lists the services.
  EXPECT_EQ(client.CallRaw("/grpc.health.v1.Health/Check", "").value(), "\x08\x01");
  EXPECT_THAT(
      client.CallRaw("/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo", "\x3a\x01*")
          .value(),
      HasSubstr("rejig.v1.ShopFloorService"));
}

TEST_F(DaemonTest, OfStationsThatStartAtOnceOnlyOneGetsTheFixture) {
  Do({"product", "put", "examples/panel.json"});
  Do({"resource", "put", "fix-1", "--capacity", "1"});
  constexpr int kStations = 6;
  for (int i = 0; i < kStations; ++i) {
    Do({"order", "create", absl::StrCat("o", i), "--product", "panel", "--station",
        absl::StrCat("s", i)});
  }
  const Client client(daemon_->address());
  std::atomic<int> winners = 0;
  std::atomic<int> told = 0;
  std::vector<std::jthread> stations;
  stations.reserve(kStations);
  for (int i = 0; i < kStations; ++i) {
    stations.emplace_back([&, i] {
      v1::StartStepRequest request;
      request.set_order_id(absl::StrCat("o", i));
      request.set_part_id("1");
      const absl::Status status = client.Call<v1::StartStepResponse>(request).status();
      winners += status.ok();
      told +=
          absl::IsFailedPrecondition(status) && absl::StrContains(status.message(), "order \"o");
    });
  }
  stations.clear();
  EXPECT_EQ(winners, 1);
  EXPECT_EQ(told, kStations - 1);
}

TEST_F(DaemonTest, WhyGivesTimesInTheReadersZone) {
  OpenPanel();
  Do({"order", "update", "unit-1", "--release", "2099-01-01T06:00:00Z"});
  EXPECT_THAT(Output(Rejig({"why", "unit-1", "1", "--server", daemon_->address()},
                           {.environment = {"TZ=Asia/Tokyo"}})),
              HasSubstr("not released until 2099-01-01 15:00"));
}

TEST_F(DaemonTest, TheFloorsAnswersReachTheCommandLine) {
  OpenPanel();
  Do({"step", "done", "unit-1", "1"});
  EXPECT_THAT(Do({"whatif", "--down", "fix-6"}), HasSubstr("17 -> 14"));
  const std::string feed =
      folder_.Write("feed", R"({"resourceId": "fix-6", "availability": "AVAILABILITY_DOWN"})");
  EXPECT_THAT(Output(Process({"/bin/sh", "-c", R"("$0" resource feed --server "$1" < "$2")",
                              Program("rejig"), daemon_->address(), feed})
                         .Wait()),
              HasSubstr("Sent 1 report"));
  EXPECT_THAT(Do({"why", "unit-1", "3"}), HasSubstr(R"("fix-6" is down)"));
  EXPECT_THAT(Do({"bottlenecks"}), testing::ContainsRegex("fix-6 +3 +unit-1"));
  EXPECT_THAT(Do({"resource", "list"}), testing::ContainsRegex("fix-6 +down"));
  EXPECT_THAT(Do({"events"}), HasSubstr("step completed  order unit-1  part 1"));
  EXPECT_THAT(Refusal(daemon_->Ask({"step", "done", "unit-1", "1"})), HasSubstr("already done"));
}

}  // namespace
}  // namespace rejig::e2e
