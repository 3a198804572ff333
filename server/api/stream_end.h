#ifndef REJIG_SERVER_API_STREAM_END_H_
#define REJIG_SERVER_API_STREAM_END_H_

#include "absl/status/status.h"

namespace rejig::api {

// What a stream's Poll gives once it has said all that it has to say. A door ends the call with OK.
inline absl::Status EndOfStream() { return absl::OutOfRangeError("the stream is complete"); }

}  // namespace rejig::api

#endif  // REJIG_SERVER_API_STREAM_END_H_
