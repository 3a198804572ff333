#include <sys/stat.h>

#include <fstream>

#include "absl/time/clock.h"
#include "clients/client/client.h"
#include "engine/base/reasons.h"
#include "rejig/v1/order_calls.pb.h"
#include "rejig/v1/product_calls.pb.h"
#include "tests/e2e/network/network.h"

namespace rejig::e2e {
namespace {

TEST(Feed, OutlastsARestartOfTheDaemonAndLosesNothing) {
  const TempFolder folder;
  std::optional<Daemon> daemon(folder.Path("data"));
  const std::string address = daemon->address();
  ASSERT_EQ(mkfifo(folder.Path("pipe").c_str(), 0600), 0);
  Process feed({"/bin/sh", "-c", R"(exec "$0" resource feed --server "$1" < "$2")",
                Program("rejig"), address, folder.Path("pipe")});
  std::ofstream sensor(folder.Path("pipe"));
  const auto report = [&](const std::string& id) {
    sensor << R"({"availability": "AVAILABILITY_DOWN", "resourceId": ")" << id << "\"}\n"
           << std::flush;
  };
  report("before");
  AwaitReported(*daemon, "before", "down");
  daemon.reset();
  report("during");
  feed.AwaitText("trying again");
  report("behind");
  // Long enough for its attempts to connect to fail, and not only its call.
  absl::SleepFor(absl::Seconds(1));
  // Before the daemon starts, which would inherit the pipe and keep it open.
  sensor.close();
  daemon.emplace(folder.Path("data"), address);
  EXPECT_EQ(Output(feed.Wait()), "Sent 3 reports (floor revision 3)\n");
}

TEST(Refusal, BringsItsReasonsOverGrpcHoweverLongItIs) {
  const TempFolder folder;
  const Daemon daemon(folder.Path("data"));
  const Client client(daemon.address());
  v1::GetOrderRequest get;
  get.set_order_id("unit-9");
  const v1::Reason unknown = ReasonsOf(client.Call<v1::GetOrderResponse>(get).status()).at(0);
  EXPECT_EQ(unknown.kind(), v1::REASON_KIND_NO_SUCH_ORDER);
  EXPECT_THAT(unknown.order_ids(), testing::ElementsAre("unit-9"));
  for (const char* name : {"no such part", "没有这个零件没有这个零件没有这个零件"}) {
    v1::PutProductRequest put;
    put.mutable_product()->set_id("p");
    for (int i = 0; i < 200; ++i) {
      v1::Part& part = *put.mutable_product()->add_parts();
      part.set_id(std::to_string(i));
      part.add_after(name);
    }
    const absl::Status refusal = client.Call<v1::PutProductResponse>(put).status();
    ASSERT_TRUE(absl::IsInvalidArgument(refusal)) << refusal;
    EXPECT_EQ(ReasonsOf(refusal).at(0).field(), "parts[0].after[0]");
  }
}

TEST(Stranger, IsRefusedBeforeItsMessageIsParsed) {
  const TempFolder folder;
  const Daemon daemon(folder.Path("data"));
  const Client client(daemon.address());
  // Field 1 is 2 MiB of bytes that are no message.
  const std::string junk = "\x0a\x80\x80\x80\x01" + std::string(2 << 20, '\xff');
  const auto answer = [&](const std::string& call) {
    return client.CallRaw("/rejig.v1.ShopFloorService/" + call, junk).status().code();
  };
  EXPECT_EQ(answer("PutProduct"), absl::StatusCode::kInvalidArgument);
  Output(daemon.Ask({"token", "create", "root", "--role", "admin"}));
  EXPECT_EQ(answer("PutProduct"), absl::StatusCode::kUnauthenticated);
  EXPECT_EQ(answer("RedeemPairingCode"), absl::StatusCode::kUnauthenticated);
}

}  // namespace
}  // namespace rejig::e2e
