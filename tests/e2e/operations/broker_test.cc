// The daemon beside a real Mosquitto, with TLS and a password.

#include <fcntl.h>
#include <unistd.h>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "tests/e2e/harness/system.h"
#include "tests/e2e/operations/operations.h"

namespace rejig::e2e {
namespace {

class Broker : public testing::Test {
 protected:
  void SetUp() override {
    MakeCertificate(folder_, "broker");
    Output(Process({"mosquitto_passwd", "-c", "-b", folder_.Path("passwords"), "plant", "hush"})
               .Wait());
    folder_.Write("settings", absl::StrCat(geteuid() == 0 ? "user root\n" : "", "password_file ",
                                           folder_.Path("passwords"), "\nlistener ", port_,
                                           " 127.0.0.1\ncertfile ", folder_.Path("broker.pem"),
                                           "\nkeyfile ", folder_.Path("broker.key"), "\n"));
    StartBroker();
  }

  void StartBroker() {
    broker_.emplace(
        std::vector<std::string>{"/usr/sbin/mosquitto", "-c", folder_.Path("settings")});
    broker_->AwaitText(" running");
  }

  Daemon StartDaemon(const std::string& password, const std::string& authority) {
    return Daemon(folder_.Path("data"), kAnyPort,
                  {"--mqtt", "mqtts://plant@127.0.0.1:" + port_, "--mqtt-password", password,
                   "--mqtt-ca", folder_.Path(authority)});
  }

  std::vector<std::string> Peer(std::vector<std::string> command) {
    command.insert(command.end(), {"-h", "127.0.0.1", "-p", port_, "-u", "plant", "-P", "hush",
                                   "--cafile", folder_.Path("broker.pem")});
    return command;
  }

  void Publish(const std::string& resource, const std::string& payload) {
    Output(Process(Peer({"mosquitto_pub", "-q", "1", "-r", "-t",
                         "rejig/default/sources/plc/resources/" + resource, "-m", payload}))
               .Wait());
  }

  void AwaitRetainedPlan(int workable_steps) {
    Eventually([&] {
      const std::string plan =
          Process(Peer({"mosquitto_sub", "-C", "1", "-t", "rejig/default/stations/bay-1/plan"}))
              .Wait()
              .out;
      return FromJson(plan).score().workable_steps() == workable_steps;
    });
  }

  TempFolder folder_;
  const std::string port_ = std::to_string(FreePort());
  std::optional<Process> broker_;
};

TEST_F(Broker, ReportsComeInAndPlansGoOutAcrossARestartOfTheBroker) {
  Publish("fix-1", "down");
  Publish("fix-2", "{ not JSON");
  Daemon daemon = StartDaemon("hush", "broker.pem");
  daemon.process().AwaitText("MQTT: dropped a message");
  OpenPanelAt(daemon.address());
  Output(daemon.Ask({"step", "done", "unit-1", "1"}));
  AwaitRetainedPlan(17);
  Publish("fix-6", "down");
  AwaitRetainedPlan(14);

  broker_.reset();
  daemon.process().AwaitText("again");
  StartBroker();
  AwaitRetainedPlan(14);
  Publish("fix-6", "up");
  AwaitRetainedPlan(17);

  Process sensor(Peer({"mosquitto_sub", "-t", "rejig/#", "--will-topic",
                       "rejig/default/sources/plc/state", "--will-payload", "offline"}));
  sensor.ReadLine();
  sensor.Signal(SIGKILL);
  AwaitRetainedPlan(0);
  EXPECT_THAT(Output(daemon.Ask({"resource", "list"})), testing::ContainsRegex("fix-6 +unknown"));
}

TEST_F(Broker, ItConnectsWithMoreFilesOpenThanSelectTakes) {
  RaiseFileLimit();
  std::vector<int> inherited(1100);
  for (int& file : inherited) file = open("/dev/null", O_RDONLY);
  Daemon daemon = StartDaemon("hush", "broker.pem");
  for (const int file : inherited) close(file);
  EXPECT_THAT(daemon.process().AwaitText("MQTT: "), testing::StartsWith("subscribed"));
}

TEST_F(Broker, AWrongPasswordOrCertificateIsLoggedWithoutThePassword) {
  MakeCertificate(folder_, "other");
  for (const auto& [password, authority] :
       {std::pair{"wrong-hush", "broker.pem"}, {"hush", "other.pem"}}) {
    Daemon daemon = StartDaemon(password, authority);
    daemon.process().AwaitText("again");
    daemon.process().Signal(SIGTERM);
    const std::string log = daemon.process().Wait().err;
    EXPECT_FALSE(absl::StrContains(log, "hush") || absl::StrContains(log, "subscribed")) << log;
  }
}

}  // namespace
}  // namespace rejig::e2e
