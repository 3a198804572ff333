// The daemon's hold on its STEP reader, for which a shell script stands in.
#include "server/cad/imports.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <sstream>

#include "gmock/gmock.h"
#include "rejig/v1/cad_calls.pb.h"
#include "server/clock/steady.h"
#include "tests/e2e/harness/temp_folder.h"

namespace rejig::cad {
namespace {

using testing::HasSubstr;

constexpr char kHangs[] = "echo '0.5 finding contacts' >&3; exec sleep 600";

class CadImports : public testing::Test {
 protected:
  using Stream = std::unique_ptr<api::ResponseStream>;

  CadImports() { request_.add_files()->set_name("pump.step"); }

  // The script first leaves its process id and its folder behind.
  void ReadWith(const std::string& script) {
    limits_.program = folder_.Write(
        "reader", "#!/bin/bash\necho $$ $PWD >" + folder_.Path("trace") + "\n" + script);
    chmod(limits_.program.c_str(), 0700);
    imports_.emplace(limits_);
  }

  api::Calls::Stream TryBegin() {
    return imports_->Begin(request_, [this] { news_.Ring(); });
  }
  Stream Begin() { return TryBegin().value(); }

  // Reads up to a message of that stage. The outcome has none.
  absl::StatusOr<v1::ImportCadResponse> Await(const Stream& stream,
                                              v1::CadStage stage = v1::CAD_STAGE_UNSPECIFIED) {
    for (const absl::Time end = SteadyNow() + absl::Minutes(1); SteadyNow() < end;) {
      const auto message = stream->Poll();
      if (!message.ok()) return message.status();
      const auto* news = static_cast<const v1::ImportCadResponse*>(message->get());
      if (news != nullptr && news->stage() == stage) return *news;
      if (news == nullptr) news_.Sleep(end - SteadyNow());
    }
    return absl::InternalError("the test gave up waiting");
  }

  static void ExpectGone(const std::string& trace) {
    pid_t child = 0;
    std::string folder;
    ASSERT_TRUE(std::istringstream(trace) >> child >> folder);
    EXPECT_FALSE(std::filesystem::exists("/proc/" + std::to_string(child)));
    EXPECT_FALSE(std::filesystem::exists(folder));
  }

  e2e::TempFolder folder_;
  v1::ImportCadRequest request_;
  Limits limits_;
  Bell news_;
  std::optional<Imports> imports_;
};

TEST_F(CadImports, TheReaderGetsTheFilesAndOptionsButNoSecretOrDescriptor) {
  setenv("PGPASSWORD", "secret", 1);
  const int descriptor = fcntl(STDERR_FILENO, F_DUPFD, 77);
  request_.mutable_files(0)->set_content("ISO");
  request_.add_exclude("a b; c");
  ReadWith(R"(printf '%s|' "$@" "$PGPASSWORD"; cat pump.step; test -e /dev/fd/77 && echo leaked
              printf mesh >shapes.glb; printf 'rejig: pump.step: one\nmore\nrejig: two\n' >&2)");
  const Stream stream = Begin();
  const v1::CadOutcome outcome = Await(stream).value().outcome();
  close(descriptor);
  EXPECT_EQ(outcome.model().content(),
            "--supervised|--shapes=shapes.glb|--exclude=a b; c|--|pump.step||ISO");
  EXPECT_EQ(outcome.shapes(), "mesh");
  ASSERT_EQ(outcome.notes_size(), 2);
  EXPECT_EQ(outcome.notes(0).cause(), "one\nmore");
  while (!stream->IsComplete()) ASSERT_TRUE(stream->Poll().ok());
  ExpectGone(folder_.Read("trace"));
}

TEST_F(CadImports, ARefusalOrACrashIsAFault) {
  ReadWith("printf 'rejig: a note\\nrejig: pump.step: it is cut short\\n' >&2; exit 1");
  const v1::CadOutcome refused = Await(Begin()).value().outcome();
  EXPECT_EQ(refused.faults().at(0).cause(), "it is cut short");
  EXPECT_FALSE(refused.has_model());
  ReadWith("kill -TERM $$");
  EXPECT_THAT(Await(Begin()).value().outcome().faults().at(0).cause(), HasSubstr("abruptly"));
}

TEST_F(CadImports, AReaderPastItsTimeIsKilled) {
  limits_.seconds = 1;
  ReadWith(kHangs);
  EXPECT_THAT(Await(Begin()).status().ToString(),
              testing::ContainsRegex("DEADLINE_EXCEEDED.*1 s .--max-cad-seconds"));
}

TEST_F(CadImports, AReaderPastItsMemoryIsKilled) {
  limits_.mebibytes = 20;
  ReadWith("hoard=x; for _ in {1..25}; do hoard+=$hoard; done; while :; do sleep 0.1; done");
  EXPECT_THAT(Await(Begin()).status().ToString(),
              testing::ContainsRegex("RESOURCE_EXHAUSTED.*20 MiB of memory .--max-cad-mib"));
  ExpectGone(folder_.Read("trace"));
}

TEST_F(CadImports, ImportsTakeTurnsAndOneThatIsCalledOffMakesWay) {
  ReadWith(kHangs);
  std::vector<Stream> streams(4);
  for (Stream& stream : streams) stream = Begin();
  EXPECT_TRUE(absl::IsResourceExhausted(TryBegin().status()));
  EXPECT_EQ(Await(streams[0], v1::CAD_STAGE_FINDING_CONTACTS).value().done(), 0.5);
  ASSERT_TRUE(Await(streams[2], v1::CAD_STAGE_WAITING).ok());
  const std::string first = folder_.Read("trace");
  streams[1].reset();
  streams[1] = Begin();
  streams[0].reset();
  ASSERT_TRUE(Await(streams[2], v1::CAD_STAGE_FINDING_CONTACTS).ok());
  ExpectGone(first);
  imports_->Stop();
  ExpectGone(folder_.Read("trace"));
  for (const int i : {1, 2, 3}) EXPECT_TRUE(absl::IsUnavailable(Await(streams[i]).status()));
}

TEST_F(CadImports, BadRequestsAndAMissingReaderAreNamed) {
  imports_.emplace(Limits{.program = folder_.Path("none")});
  EXPECT_THAT(Await(Begin()).status().message(), HasSubstr("need the program rejig-step"));
  v1::InputFile& second = *request_.add_files();
  for (const char* name : {"../a.step", "a\\b.stp", "log", "", "pump.step"}) {
    second.set_name(name);
    EXPECT_THAT(TryBegin().status().message(), HasSubstr("files[1].name")) << name;
  }
  second.set_name("large.STP");
  second.mutable_content()->resize((64 << 20) + 1);
  EXPECT_THAT(TryBegin().status().message(), HasSubstr("limit of 64 MiB"));
}

}  // namespace
}  // namespace rejig::cad
