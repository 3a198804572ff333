#ifndef REJIG_SERVER_API_ERRORS_H_
#define REJIG_SERVER_API_ERRORS_H_

#include <string>

#include "absl/status/status.h"
#include "engine/base/reasons.h"

// How the doors pass an error's reasons on.

namespace rejig::api {

// Never empty: an error that was given no reason gets the one that its code stands for.
Reasons ReasonsToSend(const absl::Status& error);

// What fits into gRPC's trailers, of which clients take only 8 KiB.
struct Trailers {
  std::string message;
  // ErrorDetails, serialized.
  std::string details;
};

Trailers TrailersOf(const absl::Status& error);

}  // namespace rejig::api

#endif  // REJIG_SERVER_API_ERRORS_H_
