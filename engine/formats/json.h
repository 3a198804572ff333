#ifndef REJIG_ENGINE_FORMATS_JSON_H_
#define REJIG_ENGINE_FORMATS_JSON_H_

#include <string>
#include <vector>

#include "absl/strings/string_view.h"
#include "google/protobuf/message.h"
#include "rejig/v1/fault.pb.h"

// The standard proto3 JSON form of any message.

namespace rejig {

struct JsonReading {
  std::vector<v1::Fault> faults;
  // A syntax error or a limit stopped the reading. Other faults only cost the value at fault.
  bool cut_short = false;
};

// Fills an empty message from UTF-8 text. Protobuf's own parser stops at the first fault and does
// not say where it is; this one lists them all, and refuses a product of too many parts early.
JsonReading ParseJson(absl::string_view text, google::protobuf::Message& message);

// One line, with no line end. Equal messages give equal text.
std::string ToJsonLine(const google::protobuf::Message& message);

// For people and for diffs: a line for each field, and for each part, step or connection.
std::string ToReadableJson(const google::protobuf::Message& message);

}  // namespace rejig

#endif  // REJIG_ENGINE_FORMATS_JSON_H_
