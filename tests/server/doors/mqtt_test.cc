#include "absl/time/clock.h"
#include "engine/formats/json.h"
#include "gmock/gmock.h"
#include "rejig/v1/resource_calls.pb.h"
#include "server/doors/mqtt/inbox.h"
#include "server/doors/mqtt/size_limit.h"
#include "server/doors/mqtt/source_topics.h"
#include "server/doors/mqtt/topics.h"
#include "tests/server/doors/lone_site.h"

namespace rejig::mqtt {
namespace {

using testing::HasSubstr;

// One daemon's way from a message to the floor. Others write to the same floor through Tell.
class MqttInbox : public testing::Test, public sensors::Sink {
 protected:
  void Take(sensors::Report report) override { inbox_.Put(std::move(report), now_); }
  void Complain(const std::string& subject, const std::string& text) override {
    monitor_.Note(subject, text);
  }

  absl::Status Publish(const std::string& topic, const std::string& payload,
                       bool retained = false) {
    absl::Status status = topics_.Receive(topic, payload, retained, absl::Now());
    inbox_.Deliver(now_);
    return status;
  }

  // As a standby does.
  void Overhear(const std::string& resource, const std::string& payload) {
    ASSERT_TRUE(topics_.Receive("plc/resources/" + resource, payload, false, absl::Now()).ok());
    inbox_.Hold(now_);
  }

  template <typename Request>
  void Tell(const std::string& json, const api::CallContext& context = {}) {
    Request request;
    ASSERT_TRUE(ParseJson(json, request).faults.empty());
    const auto response = api::NewMessage(*api::MethodFor(request).output_type());
    ASSERT_EQ(site_.Call(api::MethodFor(request), context, request, *response), absl::OkStatus());
    now_.floor_revision = response->GetReflection()->GetInt64(
        *response, response->GetDescriptor()->FindFieldByName("floor_revision"));
  }

  void TellUp(const std::string& id, const api::CallContext& context = {}) {
    Tell<v1::ReportResourcesRequest>(
        R"({"statuses": [{"availability": "AVAILABILITY_UP", "resourceId": ")" + id + "\"}]}",
        context);
  }

  std::string Notices() const { return monitor_.Status().DebugString(); }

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
  Monitor monitor_;
  Inbox inbox_{site_, monitor_};
  SourceTopics topics_{*this};
  Arrival now_{.floor_revision = 0};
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
  for (const char* payload : {"{", "{}", "1", "\xff", R"({"availabilty": "AVAILABILITY_DOWN"})",
                              R"({"availability": "AVAILABILITY_DOWN", "received": 5})"})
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
  inbox_.Deliver(now_);
  EXPECT_EQ(Reported("a"), v1::AVAILABILITY_DOWN);
}

TEST_F(MqttInbox, AStandbysReportOlderThanItsIntervalRevivesNothing) {
  for (const std::string id : {"dead", "alive"}) {
    Tell<v1::PutResourceRequest>(R"({"resource": {"reportIntervalSeconds": 600, "id": ")" + id +
                                 "\"}}");
    ASSERT_TRUE(Publish("plc/resources/" + id, "unknown").ok());
  }
  Overhear("dead", "up");
  now_.time += absl::Seconds(601);
  Overhear("alive", "up");
  inbox_.Deliver(now_);
  EXPECT_EQ(Reported("dead"), v1::AVAILABILITY_UNKNOWN);
  EXPECT_EQ(Reported("alive"), v1::AVAILABILITY_UP);
  EXPECT_EQ(monitor_.Status().outdated_reports(), 1);
}

TEST_F(MqttInbox, AStandbysReportYieldsToWhatHasHappenedSince) {
  const auto ids = {"deleted", "mended", "heard-elsewhere"};
  for (const std::string id : ids) ASSERT_TRUE(Publish("plc/resources/" + id, "down").ok());
  now_.floor_revision = 3;
  for (const char* id : ids) Overhear(id, "down");
  Overhear("untouched", "down");
  Tell<v1::DeleteResourceRequest>(R"({"resourceId": "deleted"})");
  TellUp("mended");
  // The leader heard this one while the standby had lost the broker.
  TellUp("heard-elsewhere", BrokerContext());
  ++now_.connection;
  inbox_.Deliver(now_);
  EXPECT_EQ(Reported("deleted"), v1::AVAILABILITY_UNSPECIFIED);
  EXPECT_EQ(Reported("mended"), v1::AVAILABILITY_UP);
  EXPECT_EQ(Reported("heard-elsewhere"), v1::AVAILABILITY_UP);
  EXPECT_EQ(Reported("untouched"), v1::AVAILABILITY_DOWN);
}

TEST_F(MqttInbox, WhatIsPassedOverOrMisspeltLeavesATrace) {
  Tell<v1::PutResourceRequest>(R"({"resource": {"id": "jig"}})");
  ASSERT_TRUE(Publish("plc/resources/jig", "up").ok());
  ASSERT_TRUE(Publish("plc/resources/jig", DownSince(absl::Seconds(5))).ok());
  ASSERT_TRUE(Publish("plc/resources/jgi", "down").ok());
  ASSERT_TRUE(Publish("plc/resources/jig", "down", /*retained=*/true).ok());
  EXPECT_EQ(monitor_.Status().accepted_reports(), 1);
  EXPECT_EQ(monitor_.Status().doubted_reports(), 2);
  EXPECT_THAT(Notices(), testing::AllOf(HasSubstr("observed later"), HasSubstr("is not declared"),
                                        HasSubstr("a retained report")));
}

TEST(MqttSizeLimit, IsLearntFromTwoLostConnectionsAndForgottenInTime) {
  SizeLimit limit;
  const absl::Time now = absl::UnixEpoch();
  limit.NoteLost(200'000, now);
  EXPECT_TRUE(limit.Allows(200'000, now));
  limit.NoteTaken(5000);
  limit.NoteLost(200'000, now);
  EXPECT_FALSE(limit.Allows(199'000, now));
  EXPECT_TRUE(limit.Allows(5000, now));
  EXPECT_TRUE(limit.Allows(200'000, now + absl::Minutes(10)));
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
