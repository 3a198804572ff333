#include "tests/e2e/operations/operations.h"

namespace rejig::e2e {
namespace {

using testing::HasSubstr;

class Failover : public testing::Test {
 protected:
  std::unique_ptr<Daemon> Join(const std::string& site, const std::string& expected_role) {
    auto daemon = std::make_unique<Daemon>(
        "", kAnyPort, std::vector<std::string>{"--store", postgres_.url(), "--site", site});
    daemon->process().AwaitText(expected_role);
    return daemon;
  }

  void SetUp() override {
    leader_ = Join("hall", "serving from");
    standby_ = Join("hall", "standing by");
    both_ = standby_->address() + "," + leader_->address();
    OpenPanelAt(both_);
  }

  std::string Do(std::vector<std::string> arguments) {
    return Output(Rejig(std::move(arguments), {.environment = {"REJIG_SERVER=" + both_}}));
  }

  Postgres postgres_;
  std::unique_ptr<Daemon> leader_;
  std::unique_ptr<Daemon> standby_;
  std::string both_;
};

TEST_F(Failover, TheStandbyTakesOverFromADeadLeaderWithItsWatchers) {
  EXPECT_THAT(Refusal(standby_->Ask({"order", "list"})), HasSubstr("standby"));
  EXPECT_EQ(Output(Join("other-hall", "serving from")->Ask({"order", "list"})), "No orders.\n");
  Process watcher({Program("rejig"), "watch", "--station", "bay-1", "--server", both_});
  watcher.AwaitText("impact factor 171");
  const std::string completed = Do({"step", "done", "unit-1", "1", "--request-id", "once"});
  leader_->process().Signal(SIGKILL);
  EXPECT_EQ(Do({"step", "done", "unit-1", "1", "--request-id", "once"}), completed);
  Do({"resource", "down", "fix-6"});
  watcher.AwaitText("14 workable steps, impact factor 165");
}

TEST_F(Failover, AFrozenLeaderIsReplacedAndCommitsNothingWhenItThaws) {
  leader_->process().Signal(SIGSTOP);
  standby_->process().AwaitText("serving from");
  EXPECT_THAT(Output(standby_->Ask({"resource", "down", "fix-6"})), HasSubstr("floor revision 3"));
  Process late({Program("rejig"), "step", "done", "unit-1", "1", "--server", leader_->address()});
  leader_->process().Signal(SIGCONT);
  Refusal(late.Wait());
  leader_->process().AwaitText("standing by");
  EXPECT_THAT(Do({"events"}), testing::Not(HasSubstr("step completed")));
}

TEST_F(Failover, TheSiteComesBackWithItsDatabase) {
  Do({"step", "done", "unit-1", "1"});
  postgres_.Stop();
  leader_->process().AwaitText("trying again");
  EXPECT_THAT(Refusal(leader_->Ask({"order", "list"})), HasSubstr("cannot reach its database"));
  postgres_.Start();
  Do({"resource", "down", "fix-6"});
  EXPECT_THAT(Do({"plan", "unit-1"}), HasSubstr("14 workable steps, impact factor 165"));
}

}  // namespace
}  // namespace rejig::e2e
