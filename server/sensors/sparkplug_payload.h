#ifndef REJIG_SERVER_SENSORS_SPARKPLUG_PAYLOAD_H_
#define REJIG_SERVER_SENSORS_SPARKPLUG_PAYLOAD_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "absl/time/time.h"
#include "rejig/sparkplug/v1/payload.pb.h"

namespace rejig::sensors {

using SparkplugMetric = sparkplug::v1::Metric;
using SparkplugPayload = sparkplug::v1::Payload;

// Also unpacks a compressed payload, up to 16 MiB.
absl::StatusOr<SparkplugPayload> DecodeSparkplug(absl::string_view bytes);

// Visits the metric, or else each member of it if it is a template, as "Motor/Running".
void ForEachMember(const std::string& name, const SparkplugMetric& metric,
                   const std::function<void(const std::string&, const SparkplugMetric&)>& visit);

// The value as JSON would write it, but without quotes. "null" if it has none that can be read, or
// its quality is not good. `datatype` is the one that its birth gave.
std::string ValueText(const SparkplugMetric& metric, uint32_t datatype);

// The number that ties a node's death to its birth.
std::optional<uint64_t> BirthDeathSequence(const SparkplugPayload& payload);

// The payload of a command to a node to be born again.
std::string RebirthRequest(absl::Time now);

}  // namespace rejig::sensors

#endif  // REJIG_SERVER_SENSORS_SPARKPLUG_PAYLOAD_H_
