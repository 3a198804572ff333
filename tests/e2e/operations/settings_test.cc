#include "absl/strings/ascii.h"
#include "rejig/v1/token_calls.pb.h"
#include "tests/e2e/operations/operations.h"

namespace rejig::e2e {
namespace {

using testing::HasSubstr;

TEST(Settings, FlagsWinOverTheEnvironmentAndThatOverTheFile) {
  const TempFolder folder;
  const std::string file = folder.Write(
      "settings", "\xEF\xBB\xBF# Saved by Notepad.\r\ndata = \"" + folder.Path("file#1") +
                      "\" # checked\r\ngrpc = \"127.0.0.1:0\"\nlog-format = json\n");
  const auto logged = [&](const std::vector<std::string>& flags, const std::string& variable) {
    std::vector<std::string> command = {Program("rejigd"), "--config", file};
    command.insert(command.end(), flags.begin(), flags.end());
    return Process(command, {.environment = {"REJIGD_DATA=" + variable}})
        .AwaitText(R"("level":"info","message":"serving from)");
  };
  EXPECT_THAT(logged({}, ""), HasSubstr(R"(/file#1\""})"));
  EXPECT_THAT(logged({}, folder.Path("variable")), HasSubstr("/variable"));
  EXPECT_THAT(logged({"--data", folder.Path("flag")}, folder.Path("variable")), HasSubstr("/flag"));
  EXPECT_THAT(
      Refusal(
          Process({Program("rejigd"), "--config", folder.Write("typo", "serach-ms = 1\n")}).Wait(),
          2),
      HasSubstr(R"(line 1: there is no setting "serach-ms")"));
}

TEST(Settings, WithNoTokensItRefusesToListenBeyondLoopback) {
  const TempFolder folder;
  for (const char* door : {"--grpc", "--http"}) {
    EXPECT_THAT(Refusal(Process({Program("rejigd"), "--data", folder.Path("data"), "--grpc",
                                 kAnyPort, door, "0.0.0.0:0"})
                            .Wait()),
                HasSubstr("--insecure"));
  }
}

TEST(Settings, BothDoorsTakeTlsClientCertificatesAndTokens) {
  const TempFolder folder;
  for (const char* name : {"daemon", "client"}) MakeCertificate(folder, name);
  const std::string admin(absl::StripAsciiWhitespace(Output(
      Process({Program("rejigd"), "--data", folder.Path("data"), "--create-admin-token", "root"})
          .Wait())));
  Daemon daemon(
      folder.Path("data"), kAnyPort,
      {"--http", kAnyPort, "--log-level=debug", "--tls-cert", folder.Path("daemon.pem"),
       "--tls-key", folder.Path("daemon.key"), "--tls-client-ca", folder.Path("client.pem")});

  ProcessOptions client{.environment = {"REJIG_SERVER=" + daemon.address()}};
  const auto refusal_then = [&](const std::vector<std::string>& more) {
    std::string refusal = Refusal(Rejig({"token", "list"}, client));
    client.environment.insert(client.environment.end(), more.begin(), more.end());
    return refusal;
  };
  EXPECT_THAT(refusal_then({"REJIG_TLS_CA=" + folder.Path("daemon.pem")}),
              HasSubstr("without TLS"));
  refusal_then({"REJIG_TLS_CERT=" + folder.Path("client.pem"),
                "REJIG_TLS_KEY=" + folder.Path("client.key")});
  EXPECT_THAT(refusal_then({"REJIG_TOKEN=" + admin}), HasSubstr("needs a token"));

  const std::string viewer(absl::StripAsciiWhitespace(
      Output(Rejig({"token", "create", "screen", "--role", "viewer"}, client))));
  Process watcher({Program("rejig"), "events", "--follow", "--token", viewer}, client);
  watcher.AwaitText("as root");
  const std::vector<std::string> call = {
      "--cacert",
      folder.Path("daemon.pem"),
      "--oauth2-bearer",
      viewer,
      "--json",
      "{}",
      "https://" + daemon.http_address() + "/rejig.v1.ShopFloorService/GetCaller"};
  EXPECT_NE(Curl(call).exit_code, 0);
  std::vector<std::string> certified = {"--cert", folder.Path("client.pem"), "--key",
                                        folder.Path("client.key")};
  certified.insert(certified.end(), call.begin(), call.end());
  const std::string id = FromJson<v1::GetCallerResponse>(Output(Curl(certified))).token().id();
  Output(Rejig({"token", "revoke", id}, client));
  EXPECT_THAT(watcher.Wait().err, HasSubstr("revoked"));

  daemon.process().Signal(SIGTERM);
  EXPECT_THAT(daemon.process().Wait().err, testing::Not(HasSubstr("rejig_")));
}

}  // namespace
}  // namespace rejig::e2e
