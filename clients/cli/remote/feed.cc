#include <algorithm>
#include <iostream>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "clients/cli/framework/terminal.h"
#include "clients/cli/framework/values.h"
#include "clients/cli/remote/remote_command.h"
#include "engine/base/faults.h"
#include "engine/formats/json.h"
#include "rejig/v1/resource_calls.pb.h"
#include "rejig/v1/token_calls.pb.h"

namespace rejig::cli {
namespace {

// Whether the error may pass, so that the same request could yet succeed.
bool IsPassing(const absl::Status& status) {
  return absl::IsUnavailable(status) || absl::IsCancelled(status) || absl::IsUnknown(status) ||
         absl::IsDeadlineExceeded(status) || absl::IsResourceExhausted(status);
}

// Each report is a call of its own. A stream would not tell which of them a lost daemon had taken.
class FeedResources : public RemoteCommand {
  absl::Status Run() override {
    // A wrong address or token is told at once, before any input is taken.
    v1::GetCallerRequest who;
    v1::GetCallerResponse caller;
    REJIG_RETURN_IF_ERROR(Send(who, caller));
    int64_t number = 0;
    for (std::string line; std::getline(std::cin, line);) {
      ++number;
      if (!absl::StripAsciiWhitespace(line).empty())
        REJIG_RETURN_IF_ERROR(InFile(absl::StrCat("line ", number), Report(line)));
    }
    Confirm(total_, "Sent " + Counted(total_.batches(), "report"), total_.floor_revision());
    return absl::OkStatus();
  }

  absl::Status Report(const std::string& line) {
    v1::ReportResourcesRequest request;
    v1::ResourceStatus& status = *request.add_statuses();
    REJIG_RETURN_IF_ERROR(FaultsToStatus(ParseJson(line, status).faults));
    if (status.source() == v1::REPORT_SOURCE_UNSPECIFIED)
      status.set_source(v1::REPORT_SOURCE_SENSOR);
    request.set_request_id(NewRequestId());
    v1::ReportResourcesResponse response;
    absl::Status sent = client().Call(request, response);
    if (IsPassing(sent)) PrintNote(absl::StrCat(sent.message(), "; trying again"));
    while (IsPassing(sent)) {
      absl::SleepFor(absl::Milliseconds(200));
      sent = client().Call(request, response);
    }
    REJIG_RETURN_IF_ERROR(sent);
    total_.set_batches(total_.batches() + 1);
    total_.set_floor_revision(response.floor_revision());
    for (const std::string& warning : response.warnings()) {
      if (total_.warnings_size() == 100 || std::ranges::count(total_.warnings(), warning) > 0)
        continue;
      total_.add_warnings(warning);
      PrintNote(warning);
    }
    return absl::OkStatus();
  }

  v1::FeedResourcesResponse total_;
};

const bool kFeedCommand = Register<FeedResources>(
    {"resource feed", "Stream a sensor's reports from standard input", Section::kFloor,
     "Each line is one ResourceStatus in JSON. While the daemon is away, the feed waits and keeps "
     "trying, so that each report is applied once and in its turn."});

}  // namespace
}  // namespace rejig::cli
