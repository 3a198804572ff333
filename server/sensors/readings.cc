#include "server/sensors/readings.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "engine/formats/text.h"

namespace rejig::sensors {
namespace {

int Badness(v1::Availability availability) {
  if (availability == v1::AVAILABILITY_UP) return 0;
  return availability == v1::AVAILABILITY_UNKNOWN ? 1 : 2;
}

// Cuts a machine's text short and makes it UTF-8, so that it cannot get its report refused.
std::string Fit(absl::string_view text) { return ValidUtf8(text.substr(0, 256)); }

}  // namespace

Reading Readings::Interpret(const Sensor& sensor, const std::string& source,
                            absl::string_view value) const {
  const std::string signal = sensor.signal.empty() ? "its value" : sensor.signal;
  const std::optional<v1::Availability> meaning = sensor.meanings.Of(value);
  if (!meaning) {
    sink_.Complain(source + signal,
                   absl::StrCat(Quoted(source), ": ", Escaped(signal), " is ", Quoted(value),
                                ", which the settings list as neither up nor down"));
    return {source, v1::AVAILABILITY_UNKNOWN, signal + " is neither up nor down"};
  }
  if (meaning == v1::AVAILABILITY_UP) return {source, *meaning};
  // A new reason is a new event, which a pressure that drifts must not cause with every message.
  const bool drifts = sensor.meanings.has_ranges() && value != "null";
  return {source, *meaning, absl::StrCat(signal, " is ", drifts ? "out of range" : value)};
}

void Readings::Set(const std::string& resource_id, const Sensor& sensor, Reading reading,
                   bool retained) {
  auto& readings = by_resource_[resource_id];
  readings[&sensor] = std::move(reading);
  const Reading* worst = &readings.begin()->second;
  for (const auto& [other, its] : readings) {
    if (Badness(its.availability) > Badness(worst->availability)) worst = &its;
  }
  Report report{.source = Fit(worst->source), .retained = retained};
  report.status.set_resource_id(resource_id);
  report.status.set_availability(worst->availability);
  report.status.set_reason(Fit(worst->reason));
  sink_.Take(std::move(report));
}

}  // namespace rejig::sensors
