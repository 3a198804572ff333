#ifndef REJIG_ENGINE_BASE_FAULTS_H_
#define REJIG_ENGINE_BASE_FAULTS_H_

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "rejig/v1/fault.pb.h"

namespace rejig {

v1::Fault MakeFault(std::string place, std::string cause);

// OK if there are none. Otherwise INVALID_ARGUMENT, with a "place: cause" line for each of the
// first hundred and a count of the rest.
absl::Status FaultsToStatus(const std::vector<v1::Fault>& faults);

// A user's text, cut short and with control characters escaped, so that it is safe in a message,
// a log and a terminal.
std::string Escaped(absl::string_view text);

// The same in double quotes.
std::string Quoted(absl::string_view text);

// Formats a list as: "a", "b", "c" and 12 more
std::string QuotedList(const std::vector<std::string>& texts);

}  // namespace rejig

#endif  // REJIG_ENGINE_BASE_FAULTS_H_
