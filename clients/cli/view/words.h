#ifndef REJIG_CLIENTS_CLI_VIEW_WORDS_H_
#define REJIG_CLIENTS_CLI_VIEW_WORDS_H_

#include <string>
#include <vector>

#include "absl/strings/str_join.h"
#include "absl/strings/string_view.h"
#include "absl/time/time.h"
#include "google/protobuf/descriptor.h"
#include "google/protobuf/generated_enum_reflection.h"
#include "google/protobuf/timestamp.pb.h"

// Fields of messages in words. Pass the results through Harmless before printing them.

namespace rejig::cli {

// "resource down" for CAUSE_KIND_RESOURCE_DOWN; empty for the unspecified value. A newer daemon's
// value is shown as its number.
std::string EnumWords(const google::protobuf::EnumDescriptor& type, int value);

template <typename Enum>
std::string Words(Enum value) {
  return EnumWords(*google::protobuf::GetEnumDescriptor<Enum>(), value);
}

template <typename Texts>
std::string Listed(const Texts& texts) {
  return absl::StrJoin(texts, ", ");
}

// Joins those that are not empty.
std::string Joined(std::vector<std::string> texts, absl::string_view separator);

// The label and the text, or nothing if the text is empty.
std::string Labelled(absl::string_view label, absl::string_view text);

// As ShowDuration; empty for 0.
std::string ShowSeconds(double seconds);

// As ShowTime; empty for a field that is not set.
std::string ShowTimestamp(const google::protobuf::Timestamp& timestamp);

}  // namespace rejig::cli

#endif  // REJIG_CLIENTS_CLI_VIEW_WORDS_H_
