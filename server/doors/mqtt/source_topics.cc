#include "server/doors/mqtt/source_topics.h"

#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "engine/base/faults.h"
#include "engine/base/status_macros.h"
#include "engine/base/times.h"
#include "engine/formats/json.h"
#include "server/doors/mqtt/topics.h"
#include "server/floor/input.h"
#include "server/floor/stock.h"

namespace rejig::mqtt {
namespace {

absl::StatusOr<v1::ResourceStatus> ReadPayload(absl::string_view payload) {
  if (payload.size() > 8192)
    return absl::InvalidArgumentError("the payload is past the limit of 8192 bytes");
  v1::ResourceStatus status;
  if (absl::StartsWith(payload, "{")) {
    REJIG_RETURN_IF_ERROR(FaultsToStatus(ParseJson(payload, status).faults));
  } else {
    v1::Availability availability = v1::AVAILABILITY_UNSPECIFIED;
    v1::Availability_Parse("AVAILABILITY_" + absl::AsciiStrToUpper(payload), &availability);
    status.set_availability(availability);
  }
  // A broker may deliver a message twice, and a standby applies the last one again.
  if (IsAboutStock(status))
    return absl::InvalidArgumentError("stock could be counted twice, so report it through the API");
  if (status.availability() != v1::AVAILABILITY_UNSPECIFIED) return status;
  return absl::InvalidArgumentError(
      "the payload is not up, down, unknown, or JSON with an availability");
}

}  // namespace

absl::Status SourceTopics::Receive(absl::string_view topic, absl::string_view payload,
                                   bool retained, absl::Time now) {
  payload = absl::StripAsciiWhitespace(payload);
  // This is how a retained message is cleared.
  if (payload.empty()) return absl::OkStatus();
  const std::vector<std::string> levels = absl::StrSplit(topic, '/');
  REJIG_RETURN_IF_ERROR(CheckId("the source", levels[0]));
  if (levels.size() == 2 && levels[1] == "state") {
    // Nothing tells the age of a retained will.
    if (!retained && absl::EqualsIgnoreCase(payload, "offline")) MarkUnknown(levels[0]);
    return absl::OkStatus();
  }
  if (levels.size() != 3 || levels[1] != "resources") {
    return absl::InvalidArgumentError(
        "the topic ends in neither SOURCE/resources/RESOURCE nor SOURCE/state");
  }
  REJIG_ASSIGN_OR_RETURN(const std::string id, DecodeLevel(levels[2]));
  REJIG_RETURN_IF_ERROR(CheckId("the resource", id));
  REJIG_ASSIGN_OR_RETURN(v1::ResourceStatus status, ReadPayload(payload));
  if (sources_.size() >= 100'000 && !sources_.contains(id))
    return absl::ResourceExhaustedError("100000 resources report already");
  sources_[id] = levels[0];
  if (retained && absl::AbsDuration(now - TimeOf(status.observe_time())) > absl::Minutes(1)) {
    sink_.Complain("retained " + levels[0],
                   "a retained report on " + Quoted(id) + " from " + Quoted(levels[0]) +
                       " is passed over, as it has no observeTime within a minute of now");
    return absl::OkStatus();
  }
  status.set_resource_id(id);
  sink_.Take({levels[0], std::move(status)});
  return absl::OkStatus();
}

void SourceTopics::MarkUnknown(const std::string& source) {
  for (const auto& [id, its_source] : sources_) {
    if (its_source != source) continue;
    sensors::Report report{source};
    report.status.set_resource_id(id);
    report.status.set_availability(v1::AVAILABILITY_UNKNOWN);
    report.status.set_reason("its source went offline");
    sink_.Take(std::move(report));
  }
}

}  // namespace rejig::mqtt
