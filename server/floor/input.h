#ifndef REJIG_SERVER_FLOOR_INPUT_H_
#define REJIG_SERVER_FLOOR_INPUT_H_

#include <cstdint>
#include <string>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "google/protobuf/timestamp.pb.h"

// Checks on the fields of a request. All but CheckEtag give INVALID_ARGUMENT, naming the field.

namespace rejig {

absl::Status CheckId(absl::string_view field, const std::string& id);
absl::Status CheckText(absl::string_view field, const std::string& text);
absl::Status CheckQuantity(absl::string_view field, double quantity);
absl::Status CheckTime(absl::string_view field, const google::protobuf::Timestamp& time);

// Empty for revision 0, which stands for something that has never been put.
std::string EtagOf(int64_t revision);
// ABORTED unless `etag` is empty or that of the revision.
absl::Status CheckEtag(const std::string& etag, int64_t revision);

}  // namespace rejig

#endif  // REJIG_SERVER_FLOOR_INPUT_H_
