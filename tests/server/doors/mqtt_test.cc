#include "absl/time/clock.h"
#include "gmock/gmock.h"
#include "rejig/v1/resource_calls.pb.h"
#include "server/mqtt/inbox.h"
#include "server/mqtt/topics.h"
#include "tests/server/doors/lone_site.h"

namespace rejig::mqtt {
namespace {

class MqttInbox : public testing::Test {
 protected:
  absl::Status Publish(const std::string& topic, const std::string& payload,
                       bool retained = false) {
    absl::Status status = inbox_.Receive(topic, payload, retained, absl::Now());
    inbox_.Deliver(site_);
    return status;
  }

  v1::Availability Reported(const std::string& id) {
    v1::GetResourceRequest request;
    request.set_resource_id(id);
    v1::GetResourceResponse response;
    site_.Call(api::MethodFor(request), {}, request, response).IgnoreError();
    return response.resource().status().availability();
  }

  static std::string DownSince(absl::Duration age) {
    return R"({"availability": "AVAILABILITY_DOWN", "observeTime": ")" +
           absl::FormatTime(absl::Now() - age, absl::UTCTimeZone()) + "\"}";
  }

  LoneSite site_;
  Inbox inbox_;
};

TEST_F(MqttInbox, AWillMarksOnlyItsOwnSourcesResources) {
  ASSERT_TRUE(Publish("plc-1/resources/a%2F1", "up").ok());
  ASSERT_TRUE(Publish("plc-2/resources/b", " DOWN\n").ok());
  ASSERT_TRUE(Publish("plc-1/state", "offline").ok());
  EXPECT_EQ(Reported("a/1"), v1::AVAILABILITY_UNKNOWN);
  EXPECT_EQ(Reported("b"), v1::AVAILABILITY_DOWN);
}

TEST_F(MqttInbox, RetainedMessagesCountOnlyIfTheyProveFresh) {
  ASSERT_TRUE(Publish("plc/resources/ageless", "down", true).ok());
  ASSERT_TRUE(Publish("plc/resources/stale", DownSince(absl::Hours(1)), true).ok());
  ASSERT_TRUE(Publish("plc/resources/fresh", DownSince(absl::Seconds(1)), true).ok());
  ASSERT_TRUE(Publish("plc/state", "offline", true).ok());
  EXPECT_EQ(Reported("ageless"), v1::AVAILABILITY_UNSPECIFIED);
  EXPECT_EQ(Reported("stale"), v1::AVAILABILITY_UNSPECIFIED);
  EXPECT_EQ(Reported("fresh"), v1::AVAILABILITY_DOWN);
}

TEST_F(MqttInbox, MalformedMessagesAreDropped) {
  for (const char* payload : {"{", "{}", "1", "\xff", R"({"availabilty": "AVAILABILITY_DOWN"})"})
    EXPECT_FALSE(Publish("plc/resources/a", payload).ok()) << payload;
  for (const char* topic :
       {"", "plc", "plc/resources/", "plc/resources/%f", "plc/resources/%ff", "plc/resources/a/b"})
    EXPECT_FALSE(Publish(topic, "down").ok()) << topic;
  EXPECT_EQ(Reported("a"), v1::AVAILABILITY_UNSPECIFIED);
}

TEST_F(MqttInbox, AStandbyKeepsTheNewestReportForWhenItLeads) {
  site_.StandBy("standby");
  ASSERT_TRUE(Publish("plc/resources/a", "unknown").ok());
  ASSERT_TRUE(Publish("plc/resources/a", "down").ok());
  site_.LeadAnew();
  inbox_.Deliver(site_);
  EXPECT_EQ(Reported("a"), v1::AVAILABILITY_DOWN);
}

TEST(MqttTopics, IdsAndAddressesSurviveTheirEncoding) {
  EXPECT_EQ(EncodeLevel("a/+#%铆"), "a%2F%2B%23%25铆");
  EXPECT_EQ(DecodeLevel("a%2F%2b%23%25铆").value(), "a/+#%铆");
  const BrokerAddress broker = ParseBrokerUrl("mqtts://me:p%40ss:@[::1]").value();
  EXPECT_EQ(std::tuple(broker.user, broker.password, broker.host, broker.port),
            std::tuple("me", "p@ss:", "::1", 8883));
  EXPECT_THAT(
      std::string(ParseBrokerUrl("mqtt://me:hush@host:x").status().message()),
      testing::AllOf(testing::HasSubstr("expected"), testing::Not(testing::HasSubstr("hush"))));
}

}  // namespace
}  // namespace rejig::mqtt
