#ifndef REJIG_ENGINE_FORMATS_FIELD_VALUE_H_
#define REJIG_ENGINE_FORMATS_FIELD_VALUE_H_

#include <string>

#include "absl/strings/string_view.h"
#include "google/protobuf/message.h"

// Proto3's rules for which JSON value goes into which field.

namespace rejig {

struct JsonScalar {
  enum class Kind { kString, kNumber, kBoolean };

  Kind kind;
  // A string's content, or any other value as it was written.
  absl::string_view text;
};

// Timestamps, durations and field masks are messages that JSON writes as strings.
bool IsWrittenAsObject(const google::protobuf::FieldDescriptor& field);

// What one value of the field looks like, such as "a number".
std::string DescribeValue(const google::protobuf::FieldDescriptor& field);

// Sets the field, or adds to it if it is repeated. False if the value does not suit it.
bool StoreValue(const JsonScalar& value, const google::protobuf::FieldDescriptor& field,
                google::protobuf::Message& message);

}  // namespace rejig

#endif  // REJIG_ENGINE_FORMATS_FIELD_VALUE_H_
