#ifndef REJIG_SERVER_CAD_READING_H_
#define REJIG_SERVER_CAD_READING_H_

#include <functional>

#include "absl/status/statusor.h"
#include "rejig/v1/cad_calls.pb.h"
#include "server/cad/limits.h"

namespace rejig::cad {

// INVALID_ARGUMENT names the field at fault. It reads no file's content.
absl::Status CheckRequest(const v1::ImportCadRequest& request);

// Has the STEP reader work on a checked request, in a folder that lasts only for the call. What is
// wrong with the files is in the outcome. `go_on` and the errors are as for RunChild.
absl::StatusOr<v1::CadOutcome> ReadAssembly(
    const v1::ImportCadRequest& request, const Limits& limits,
    const std::function<bool(v1::CadStage stage, double done)>& go_on);

}  // namespace rejig::cad

#endif  // REJIG_SERVER_CAD_READING_H_
